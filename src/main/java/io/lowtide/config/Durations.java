package io.lowtide.config;

import io.lowtide.market.Nanos;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lengths of time as people write them: {@code 250ms}, {@code 15m}, {@code 1h 30m}, {@code PT1S}.
 */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile(
          "\\G\\s*(\\d{1,12}(?:\\.\\d{1,9})?)\\s*(ms|s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?)(?![a-z])");

  private Durations() {}

  public static Optional<Duration> parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.equals("0")) {
      return Optional.of(Duration.ZERO);
    }
    if (lower.startsWith("p")) {
      try {
        return Optional.of(Duration.parse(lower)).filter(d -> Math.abs(d.toDays()) < 36_500);
      } catch (DateTimeParseException e) {
        return Optional.empty();
      }
    }
    double nanos = 0;
    int end = 0;
    for (Matcher part = PART.matcher(lower); part.find(); end = part.end()) {
      nanos += Double.parseDouble(part.group(1)) * unit(part.group(2));
    }
    return end == 0 || end < lower.length() || nanos > 36_500.0 * Nanos.DAY
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(Math.round(nanos)));
  }

  private static double unit(String name) {
    return switch (name.charAt(0)) {
      case 's' -> 1e9;
      case 'm' -> name.equals("ms") ? 1e6 : 60e9;
      case 'h' -> 3_600e9;
      default -> 86_400e9;
    };
  }
}
