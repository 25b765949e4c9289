package io.lowtide.config;

import io.lowtide.market.Session;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A session as it is written under {@code session:} or on an instrument. Null is "not given". */
public record SessionKeys(
    @Nullable String timeZone,
    @Nullable String open,
    @Nullable String close,
    @Nullable String days) {

  /**
   * The session, with what is not given taken from another.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public Session over(Session base) {
    ZoneId zone = timeZone == null ? base.timeZone() : zone(timeZone);
    int from = open == null ? base.open() : minute(open);
    int to = close == null ? base.close() : minute(close);
    boolean allDay = from == 0 && to == Session.MINUTES_A_DAY;
    return new Session(zone, from, to, allDay ? Session.ALWAYS_OPEN.days() : Session.WEEKDAYS);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("timeZone " + name + " is not known", e);
    }
  }

  private static int minute(String text) {
    Matcher time = Pattern.compile("(\\d\\d?):([0-5]\\d)").matcher(text);
    if (!time.matches()) {
      throw new IllegalArgumentException(text + " is not a time such as 09:30");
    }
    return Integer.parseInt(time.group(1)) * 60 + Integer.parseInt(time.group(2));
  }
}
