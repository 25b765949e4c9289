package io.lowtide.records;

import io.lowtide.market.Nanos;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Reads ISO 8601 times and counts since the epoch, as nanoseconds. */
public final class Timestamps {
  private Timestamps() {}

  /**
   * A count of seconds, milliseconds, microseconds or nanoseconds, told apart by size; each unit
   * covers 1973 to 2262. One too large for any is {@link Nanos#NEVER}.
   */
  public static long fromEpochNumber(long count) {
    long unit = unitOf(count);
    if (Math.abs(count) >= Long.MAX_VALUE / unit) {
      return count < 0 ? Nanos.NONE : Nanos.NEVER;
    }
    return count * unit;
  }

  private static long unitOf(long count) {
    if (count < 100_000_000_000L) {
      return Nanos.SECOND;
    }
    if (count < 100_000_000_000_000L) {
      return Nanos.MILLI;
    }
    return count < 100_000_000_000_000_000L ? 1_000 : 1;
  }

  /** {@link Nanos#NONE} if the text is not a time. */
  public static long parse(String text, ZoneId zone) {
    int n = text.length();
    try {
      if (n >= 10 && text.charAt(4) == '-' && text.charAt(7) == '-') {
        return iso(text, zone);
      }
      return fromEpochNumber(Long.parseLong(text));
    } catch (DateTimeException | NumberFormatException e) {
      return Nanos.NONE;
    }
  }

  private static long iso(String text, ZoneId zone) {
    int n = text.length();
    LocalDate date = LocalDate.of(digits(text, 0, 4), digits(text, 5, 2), digits(text, 8, 2));
    if (n == 10) {
      return Nanos.of(date.atStartOfDay(zone).toInstant());
    }
    int at = 19;
    int nanos = 0;
    if (at < n && text.charAt(at) == '.') {
      for (int scale = 100_000_000; ++at < n && Character.isDigit(text.charAt(at)); scale /= 10) {
        nanos += scale * digits(text, at, 1);
      }
    }
    LocalDateTime local =
        date.atTime(digits(text, 11, 2), digits(text, 14, 2), digits(text, 17, 2), nanos);
    if (at == n) {
      return Nanos.of(local.atZone(zone).toInstant());
    }
    return Nanos.of(local.toInstant(ZoneOffset.of(text.substring(at))));
  }

  private static int digits(String text, int from, int count) {
    if (from + count > text.length()) {
      throw new NumberFormatException();
    }
    return Integer.parseInt(text, from, from + count, 10);
  }
}
