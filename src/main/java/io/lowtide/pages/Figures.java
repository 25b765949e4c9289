package io.lowtide.pages;

import io.lowtide.market.Nanos;
import io.lowtide.measures.Measure;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Figures as people read them. One that is not known is a dash, never 0. */
public final class Figures {

  private Figures() {}

  /** 19.52m, 843.1k, 6.5. A unit starts where the one below it would round up to 1,000. */
  public static String amount(double value) {
    double size = Math.abs(value);
    if (size >= 999.995e6) {
      return fixed(value / 1e9, 2) + "bn";
    }
    if (size >= 999.95e3) {
      return fixed(value / 1e6, 2) + "m";
    }
    return size >= 1e4 ? fixed(value / 1e3, 1) + "k" : fixed(value, size > 0 && size < 0.1 ? 5 : 2);
  }

  public static String percent(double share, int decimals) {
    return Double.isNaN(share) ? "-" : fixed(100 * share, decimals) + "%";
  }

  /** For a round number on a chart's axis: 2.5m, 40k, 0. */
  public static String amountMark(double value) {
    int thousands =
        Math.abs(value) < 1e3 ? 0 : Math.abs(value) < 1e6 ? 1 : Math.abs(value) < 1e9 ? 2 : 3;
    return trimmed(value / Math.pow(1000, thousands)) + List.of("", "k", "m", "bn").get(thousands);
  }

  public static String percentMark(double share) {
    return trimmed(100 * share) + "%";
  }

  private static String trimmed(double value) {
    return fixed(value, 5).replaceFirst("\\.?0+$", "");
  }

  /**
   * @param field a measure, or a part of one, as records name it
   */
  public static boolean isPercentage(String field) {
    return Measure.named(field.replaceFirst("\\..*", ""))
        .filter(
            measure ->
                measure.isShare()
                    || measure == Measure.WATERFALL_COVERAGE
                    || measure == Measure.SEVERE_WATERFALL_COVERAGE)
        .isPresent();
  }

  /** A p-value. */
  public static String chance(double p) {
    return p < 0.001 ? "<0.001" : fixed(p, 3);
  }

  /** A number with fixed decimals. One that rounds to zero has no sign. */
  public static String fixed(double value, int decimals) {
    return Double.isNaN(value)
        ? "-"
        : String.format(Locale.ROOT, "%,." + decimals + "f", value)
            .replaceFirst("^-(?=[0.]+$)", "");
  }

  /** A time to the second, in a zone. */
  public static String time(long time, ZoneId zone) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)
        .format(Nanos.toInstant(time).atZone(zone));
  }

  public static String flags(Collection<?> flags) {
    return flags.stream().map(Object::toString).collect(Collectors.joining(" "));
  }
}
