package io.lowtide.cli.output;

import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitStatus;
import io.lowtide.pages.Figures;
import org.jspecify.annotations.Nullable;

/** A limit's name, figures and bound, as tables give them. */
public final class LimitWords {
  private LimitWords() {}

  /** Its id, and its slice in brackets. */
  public static String name(String id, @Nullable String slice) {
    return slice == null ? id : id + " [" + slice + "]";
  }

  public static String name(Limit limit) {
    return name(limit.id(), limit.slice());
  }

  /** Such as {@code grossExposure where sector=Energy}. */
  public static String measure(Limit limit) {
    String where = limit.rule().slicing().whereText();
    return limit.rule().figure().field()
        + (limit.symbol() == null ? "" : " of " + limit.symbol())
        + (where == null ? "" : " where " + where)
        + (Double.isNaN(limit.rule().sumAbove())
            ? ""
            : ", large " + limit.rule().slicing().per() + " slices together");
  }

  public static String value(LimitStatus status) {
    return value(status.limit().measure().field(), status.value());
  }

  /**
   * @param measure as records name it
   */
  public static String value(String measure, double value) {
    return Figures.isPercentage(measure) ? Figures.percent(value, 1) : Figures.amount(value);
  }

  public static String threshold(LimitStatus status) {
    Limit limit = status.limit();
    return threshold(limit.measure().field(), limit.rule().bound().label(), status.threshold());
  }

  /**
   * @param bound as records name it
   */
  public static String threshold(String measure, String bound, double threshold) {
    return switch (bound) {
          case "lower" -> "at least ";
          case "absolute" -> "within +/-";
          default -> "";
        }
        + value(measure, threshold);
  }

  /** A floor with nothing above it has no finite utilisation. */
  public static String used(LimitStatus status) {
    return Double.isInfinite(status.utilisation()) ? "-" : Figures.percent(status.utilisation(), 1);
  }
}
