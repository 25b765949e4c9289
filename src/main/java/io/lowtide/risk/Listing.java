package io.lowtide.risk;

import io.lowtide.market.Estimate;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the portfolios know of one instrument, and who holds it. */
public final class Listing {
  final List<Stake> stakes = new ArrayList<>();

  /** For an exchange rate: the instruments whose values it may convert. */
  final List<Listing> converted = new ArrayList<>(0);

  Profile profile;
  Estimate estimate = Estimate.NONE;
  double @Nullable [] loading;

  /** The pairs that can convert its currency to the base; both null if none is needed. */
  @Nullable Listing directRate;

  @Nullable Listing inverseRate;

  /** The multiplier, and a hundredth if prices are in pence or cents. */
  double scale = 1;

  /** Whether its own ticks have stopped. */
  boolean silent;

  // What follows from the fields above, and from the rate's.
  double unitValue = 1;
  boolean stale;
  boolean historyLoading;
  long time = Nanos.NONE;

  /** What its beta is measured against; null if nothing is configured. */
  @Nullable Listing benchmark;

  private final int minHistory;
  private @Nullable Track track;

  Listing(Profile profile, int minHistory) {
    this.profile = profile;
    this.minHistory = minHistory;
  }

  public Profile profile() {
    return profile;
  }

  public Estimate estimate() {
    return estimate;
  }

  void derive() {
    unitValue = scale;
    stale = silent;
    historyLoading = estimate.loading();
    time = estimate.time();
    if (directRate == null || inverseRate == null) {
      return;
    }
    boolean direct = !Double.isNaN(directRate.estimate.price());
    Listing rate = direct ? directRate : inverseRate;
    unitValue *= direct ? rate.estimate.price() : 1 / rate.estimate.price();
    stale |= rate.silent;
    historyLoading |= directRate.estimate.loading() || inverseRate.estimate.loading();
    time = Math.max(time, rate.estimate.time());
  }

  Exposure exposure(double quantity) {
    Profile against = benchmark == null ? null : benchmark.profile;
    if (track == null || !track.isOf(profile, against)) {
      track = new Track(profile, against, minHistory);
    }
    return new Exposure(
        quantity, profile, track, estimate, unitValue, loading, stale, historyLoading);
  }
}
