package io.lowtide.portfolio;

import io.lowtide.market.Estimate;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import io.lowtide.market.Session;
import io.lowtide.market.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The date that all portfolios count their day's gain in. A date begins with a close of it, or once
 * ticks have reached it both in the configured session and in some instrument's own. The wall clock
 * begins none, so the last day's gain stands overnight.
 *
 * <p>Each method that takes something returns whether the date has changed.
 */
public final class MarketDay {
  private final Settings settings;
  private int closeDate = Integer.MIN_VALUE;
  private int priceDate = Integer.MIN_VALUE;
  private int sessionDate = Integer.MIN_VALUE;
  private long sessionDateEnd = Nanos.NONE;
  private @Nullable Integer held;

  public MarketDay(Settings settings) {
    this.settings = settings;
  }

  /** {@link Integer#MIN_VALUE} before the first price. */
  synchronized int date() {
    return held != null ? held : Math.max(closeDate, Math.min(sessionDate, priceDate));
  }

  synchronized void hold(int date) {
    held = date;
  }

  public synchronized boolean closed(Profile profile) {
    int before = date();
    if (profile.lastCloseTime() != Nanos.NONE) {
      closeDate = Math.max(closeDate, sessionOf(profile).dateOf(profile.lastCloseTime()));
    }
    return date() != before;
  }

  public synchronized boolean priced(Profile profile, Estimate estimate) {
    int before = date();
    if (estimate.time() != Nanos.NONE) {
      priceDate = Math.max(priceDate, sessionOf(profile).dateOf(estimate.time()));
    }
    return date() != before;
  }

  synchronized boolean reachTime(long marketTime) {
    int before = date();
    if (marketTime != Nanos.NONE && marketTime >= sessionDateEnd) {
      sessionDate = settings.session().dateOf(marketTime);
      sessionDateEnd = settings.session().startOf(sessionDate + 1);
    }
    return date() != before;
  }

  synchronized boolean reach(MarketDay other) {
    int before = date();
    synchronized (other) {
      closeDate = Math.max(closeDate, other.closeDate);
      priceDate = Math.max(priceDate, other.priceDate);
    }
    return date() != before;
  }

  /** Until then, its prices can change no date. */
  long endOfDate(Profile profile, Estimate estimate) {
    Session session = sessionOf(profile);
    return estimate.time() == Nanos.NONE
        ? Nanos.NONE + 1
        : session.startOf(session.dateOf(estimate.time()) + 1);
  }

  private Session sessionOf(Profile profile) {
    return settings.sessionOf(profile.instrument());
  }
}
