package io.lowtide.market;

import java.time.Instant;

/** Times and durations as a count of nanoseconds; times count from the epoch. */
public final class Nanos {
  public static final long MILLI = 1_000_000L;
  public static final long SECOND = 1_000 * MILLI;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  /** No time: earlier than every real one. */
  public static final long NONE = Long.MIN_VALUE;

  /** Later than every real time. */
  public static final long NEVER = Long.MAX_VALUE;

  private Nanos() {}

  /** An instant outside the years 1678 to 2262 becomes {@link #NONE} or {@link #NEVER}. */
  public static long of(Instant instant) {
    try {
      return Math.addExact(Math.multiplyExact(instant.getEpochSecond(), SECOND), instant.getNano());
    } catch (ArithmeticException outOfRange) {
      return instant.getEpochSecond() < 0 ? NONE : NEVER;
    }
  }

  public static Instant toInstant(long time) {
    return Instant.ofEpochSecond(0, time);
  }

  /** The minute since the epoch in which a time falls. */
  public static int minuteOf(long time) {
    return (int) Math.floorDiv(time, MINUTE);
  }
}
