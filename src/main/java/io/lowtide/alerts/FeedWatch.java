package io.lowtide.alerts;

import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Notices when no instrument at all has ticked, though some market is open. */
public final class FeedWatch {
  /**
   * @param lastFed the last minute known to have had a tick
   */
  public record Memory(int lastFed, boolean silent) {
    public static final Memory BLANK = new Memory(Integer.MIN_VALUE, false);
  }

  private final AlertSettings settings;
  private final Supplier<Set<Session>> sessions;
  private Memory memory;

  /**
   * @param sessions those of the instruments that have ticked
   */
  public FeedWatch(AlertSettings settings, Supplier<Set<Session>> sessions, Memory memory) {
    this.settings = settings;
    this.sessions = sessions;
    this.memory = memory;
  }

  public Memory memory() {
    return memory;
  }

  /** Takes each finished minute that had a tick, in order. */
  public void fed(int minute, Consumer<LiquidityAlert> out) {
    if (minute <= memory.lastFed()) {
      return;
    }
    waitedUntil(minute * Nanos.MINUTE, out);
    if (memory.silent()) {
      out.accept(alert((minute + 1) * Nanos.MINUTE, false, 0));
    }
    memory = new Memory(minute, false);
  }

  /** There has been no tick since the last minute given, up to this time. */
  public void waitedUntil(long time, Consumer<LiquidityAlert> out) {
    long patience = settings.feedSilence().toNanos();
    if (memory.silent()
        || memory.equals(Memory.BLANK)
        || time < (memory.lastFed() + 1) * Nanos.MINUTE + patience) {
      return;
    }
    long from = (memory.lastFed() + 1) * Nanos.MINUTE;
    long silentAt =
        sessions.get().stream()
            .mapToLong(session -> session.afterOpenFor(from, patience))
            .min()
            .orElse(Nanos.NEVER);
    if (time >= silentAt) {
      out.accept(alert(silentAt, true, (double) patience / Nanos.MINUTE));
      memory = new Memory(memory.lastFed(), true);
    }
  }

  private static LiquidityAlert alert(long time, boolean active, double minutes) {
    return new LiquidityAlert(
        time,
        LiquidityAlert.WHOLE_FEED,
        AlertKind.FEED_SILENT,
        active,
        minutes,
        Double.NaN,
        List.of());
  }
}
