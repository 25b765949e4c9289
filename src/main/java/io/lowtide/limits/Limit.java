package io.lowtide.limits;

import io.lowtide.market.Nanos;
import io.lowtide.risk.Measure;
import org.jspecify.annotations.Nullable;

/**
 * A cap on one measure. Records with the same id and different validity stand side by side, so a
 * temporary raise leaves the standing limit in place.
 *
 * @param symbol the position capped, or null for the whole portfolio
 * @param threshold positive
 * @param warnAt the utilisation above which it warns; NaN for the configured one
 * @param validFrom {@link Nanos#NONE} if it has no start
 * @param validTo exclusive; {@link Nanos#NEVER} if it has no end
 */
public record Limit(
    String id,
    String portfolio,
    @Nullable String symbol,
    Measure measure,
    double threshold,
    double warnAt,
    long validFrom,
    long validTo) {

  /** A limit on a whole portfolio, always in force. */
  public static Limit standing(String id, String portfolio, Measure measure, double threshold) {
    return new Limit(id, portfolio, null, measure, threshold, Double.NaN, Nanos.NONE, Nanos.NEVER);
  }
}
