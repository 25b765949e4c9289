package io.lowtide.market;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Set;

/**
 * When a market is open, by its own clock.
 *
 * @param open minutes after midnight
 * @param close minutes after midnight, up to 1440; the market is shut from this minute on
 * @param days the days on which silence counts against an instrument; a tick counts on any day
 */
public record Session(ZoneId timeZone, int open, int close, Set<DayOfWeek> days) {
  public static final int MINUTES_A_DAY = 1440;
  public static final Set<DayOfWeek> WEEKDAYS =
      Set.copyOf(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
  public static final Session ALWAYS_OPEN =
      new Session(ZoneOffset.UTC, 0, MINUTES_A_DAY, EnumSet.allOf(DayOfWeek.class));

  public Session {
    if (open < 0 || close <= open || close > MINUTES_A_DAY) {
      throw new IllegalArgumentException("the session must close after it opens, on the same day");
    }
    if (days.isEmpty()) {
      throw new IllegalArgumentException("the session needs at least one day of the week");
    }
    days = Set.copyOf(days);
  }

  /** The date of a time, in days since the epoch. */
  public int dateOf(long time) {
    return (int) LocalDate.ofInstant(Nanos.toInstant(time), timeZone).toEpochDay();
  }

  /** A date's hours as plain times, so that the tick path does no calendar arithmetic. */
  public SessionDay day(int date) {
    return new SessionDay(date, at(date, 0), at(date + 1, 0), at(date, open), at(date, close));
  }

  /**
   * The time at which the market will have been open for {@code duration} since {@code from}. The
   * date of {@code from} counts as a trading day, because something traded on it.
   */
  public long afterOpenFor(long from, long duration) {
    long left = duration;
    int first = dateOf(from);
    for (int date = first; ; date++) {
      if (date == first || days.contains(LocalDate.ofEpochDay(date).getDayOfWeek())) {
        SessionDay day = day(date);
        long start = Math.max(from, day.open());
        if (start + left < day.close()) {
          return start + left;
        }
        left -= Math.max(0, day.close() - start);
      }
    }
  }

  private long at(int date, int minute) {
    return Nanos.of(
        LocalDate.ofEpochDay(date).atStartOfDay().plusMinutes(minute).atZone(timeZone).toInstant());
  }
}
