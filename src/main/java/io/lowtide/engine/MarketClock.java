package io.lowtide.engine;

import io.lowtide.engine.message.TickTimes;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import java.time.Duration;

/**
 * The time of a live engine. It is market time while ticks come. When they stop it runs on by the
 * wall clock, so that a silent feed turns stale while its market is open and limits still expire.
 */
public final class MarketClock {
  /** A shorter gap is just the space between two ticks. */
  private static final long GAP = 5 * Nanos.SECOND;

  private long marketTime = Nanos.NONE;
  private long heardAt = Nanos.NONE;
  private long patience;
  private final long longestLeap;
  private TickTimes ticks = TickTimes.NONE;

  public MarketClock(Duration staleAfter) {
    patience = staleAfter.toNanos();
    longestLeap = patience;
  }

  /** Ticks were taken in at this wall-clock time. One alone cannot make market time leap. */
  public void heard(TickTimes latest, long wallClock) {
    ticks = ticks.and(latest.newest(), latest.second());
    long tickTime =
        latest.newest() == Nanos.NONE
            ? Nanos.NONE
            : Math.min(ticks.borneOut(longestLeap), wallClock);
    if (tickTime > marketTime) {
      marketTime = tickTime;
      heardAt = wallClock;
    }
  }

  /** Leaves out the newest if it has been heard already, as a misdated tick is many times. */
  public TickTimes unheard(TickTimes latest) {
    return latest.newest() == ticks.newest() ? new TickTimes(latest.second(), Nanos.NONE) : latest;
  }

  /** Whether market time will reach the newest of some ticks that it has not yet heard. */
  public boolean bearsOut(TickTimes latest) {
    return ticks.and(latest.newest(), latest.second()).borneOut(longestLeap) >= latest.newest();
  }

  /** Makes silence count sooner, for an instrument that allows less of it than the rest. */
  public void notice(Instrument instrument) {
    if (instrument.staleAfter() != null) {
      patience = Math.min(patience, instrument.staleAfter().toNanos());
    }
  }

  /** The newest tick time; {@link Nanos#NONE} before the first. */
  public long marketTime() {
    return marketTime;
  }

  public long heardAt() {
    return heardAt;
  }

  public long now(long wallClock) {
    return runOnAfter(GAP, wallClock);
  }

  /** The time against which instruments are stale. */
  public long staleClock(long wallClock) {
    return runOnAfter(patience, wallClock);
  }

  private long runOnAfter(long wait, long wallClock) {
    return marketTime == Nanos.NONE || wallClock - heardAt < wait
        ? marketTime
        : marketTime + (wallClock - heardAt);
  }
}
