package io.lowtide.config;

import io.lowtide.engine.BadInputException;
import io.lowtide.market.Nanos;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;

/** A time that a user asks about, in a flag or a query. */
public final class AskedTime {
  private AskedTime() {}

  /**
   * Reads an ISO 8601 time, or a date as its first moment.
   *
   * @param name of the flag or the parameter
   * @param zone of a time that has no offset
   * @throws BadInputException if it is neither
   */
  public static long parse(String name, String text, ZoneId zone) {
    String iso = text.strip().replace(' ', 'T');
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              iso.contains("T") ? iso : iso + "T00:00", ZonedDateTime::from, LocalDateTime::from);
      return Nanos.of(
          parsed instanceof LocalDateTime local
              ? local.atZone(zone).toInstant()
              : Instant.from(parsed));
    } catch (DateTimeParseException notATime) {
      throw new BadInputException(
          name
              + " "
              + UserText.quote(text)
              + " is not a time; write it as 2013-10-08T13:45:00-04:00");
    }
  }
}
