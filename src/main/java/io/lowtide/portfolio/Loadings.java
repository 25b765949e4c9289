package io.lowtide.portfolio;

import io.lowtide.market.Profile;
import io.lowtide.market.Returns;
import io.lowtide.math.SharedArrays;
import io.lowtide.math.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Gives each factor a unit vector, its loading, such that the dot product of two is their
 * correlation. Estimated ones have a slot for each date, in the order the dates were first met.
 */
final class Loadings {
  private static final int SPARE_SLOTS = 16;

  private final Map<Integer, Integer> slots = new HashMap<>();
  private int slotsNeeded = Profile.ESTIMATION_RETURNS;
  private @Nullable SuppliedCorrelations supplied;

  void supply(SuppliedCorrelations correlations) {
    supplied = correlations;
  }

  @Nullable SuppliedCorrelations supplied() {
    return supplied;
  }

  /** Null for a factor that does not diversify. */
  double @Nullable [] of(Profile profile) {
    if (supplied != null) {
      return supplied.loadings().get(profile.symbol());
    }
    if (profile.shortHistory()) {
      return null;
    }
    Returns returns = profile.returns().last(Profile.ESTIMATION_RETURNS);
    double mean = StatUtils.mean(returns.values());
    int[] places = new int[returns.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = slots.computeIfAbsent(returns.dates()[i], date -> slots.size());
    }
    double[] centred = new double[slots.size()];
    for (int i = 0; i < places.length; i++) {
      centred[places[i]] = returns.values()[i] - mean;
    }
    double[] loading = new double[centred.length];
    Vectors.addScaled(loading, 1 / Vectors.norm(centred), centred);
    return SharedArrays.of(loading);
  }

  /** A supplied matrix may name a currency's pair either way round. */
  double @Nullable [] ofCurrency(Profile profile, String inversePair) {
    double[] direct = of(profile);
    double[] inverse =
        direct != null || supplied == null ? null : supplied.loadings().get(inversePair);
    return inverse == null ? direct : Arrays.stream(inverse).map(value -> -value).toArray();
  }

  /** Whether enough dates may have fallen out of use that laying out afresh is worth it. */
  boolean isSparse() {
    return slots.size() > slotsNeeded + slotsNeeded / 8 + SPARE_SLOTS;
  }

  /** Forgets the slots; {@code reload} must ask again for every loading that is in use. */
  void layOutAfresh(Runnable reload) {
    slots.clear();
    reload.run();
    slotsNeeded = Math.max(slots.size(), Profile.ESTIMATION_RETURNS);
  }
}
