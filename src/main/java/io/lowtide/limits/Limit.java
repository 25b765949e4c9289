package io.lowtide.limits;

import io.lowtide.market.Nanos;
import io.lowtide.measures.Measure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bound on one figure. Records with the same id and different validity stand side by side, so a
 * temporary raise leaves the standing limit in place.
 *
 * @param portfolio a name, or a {@link PortfolioPattern} that bounds each match on its own
 * @param slice null on a record, and set on the limit as it stands on one of its slices
 * @param threshold positive, but for a floor, which may be negative
 * @param warnAt the utilisation above which it warns; NaN for the configured one
 * @param validFrom {@link Nanos#NONE} if it has no start
 * @param validTo exclusive; {@link Nanos#NEVER} if it has no end
 * @param removed it only takes away the record with the same id and validity
 */
public record Limit(
    String id,
    String portfolio,
    @Nullable String slice,
    Rule rule,
    double threshold,
    double warnAt,
    long validFrom,
    long validTo,
    boolean removed) {
  /** An upper bound with an absolute threshold. */
  public Limit(
      String id,
      String portfolio,
      @Nullable String symbol,
      Measure measure,
      double threshold,
      double warnAt,
      long validFrom,
      long validTo) {
    this(
        id,
        portfolio,
        null,
        Rule.cap(measure, symbol),
        threshold,
        warnAt,
        validFrom,
        validTo,
        false);
  }

  /** A limit on a whole portfolio, always in force. */
  public static Limit standing(String id, String portfolio, Measure measure, double threshold) {
    return standing(id, portfolio, Rule.cap(measure, null), threshold);
  }

  public static Limit standing(String id, String portfolio, Rule rule, double threshold) {
    return new Limit(
        id, portfolio, null, rule, threshold, Double.NaN, Nanos.NONE, Nanos.NEVER, false);
  }

  public static Limit removal(String id, long validFrom, long validTo) {
    Rule none = Rule.cap(Measure.OAMLR, null);
    return new Limit(id, "", null, none, Double.NaN, Double.NaN, validFrom, validTo, true);
  }

  public Measure measure() {
    return rule.figure().measure();
  }

  /** The position bounded; null for the portfolio or its slices. */
  public @Nullable String symbol() {
    return rule.symbol();
  }

  /** The same bound with another threshold, for a time. */
  public Limit during(long from, long to, double other) {
    return new Limit(id, portfolio, slice, rule, other, warnAt, from, to, false);
  }

  public boolean isValidAt(long time) {
    return validFrom <= time && time < validTo;
  }

  /** Whether it allows more of the same thing: a cap is higher, and a floor lower. */
  public boolean eases(Limit other) {
    return portfolio.equals(other.portfolio)
        && rule.equals(other.rule)
        && (rule.bound() == Bound.LOWER
            ? threshold < other.threshold
            : threshold > other.threshold);
  }

  /** It is the same for all records of one id and validity, so it serves as their key too. */
  public Limit removal() {
    return removal(id, validFrom, validTo);
  }

  public boolean covers(String name) {
    return PortfolioPattern.isPattern(portfolio)
        ? new PortfolioPattern(portfolio).matches(name)
        : portfolio.equals(name);
  }

  /** A pattern's limit, as it stands on one of its portfolios. */
  public Limit on(String name) {
    return new Limit(id, name, slice, rule, threshold, warnAt, validFrom, validTo, false);
  }

  public Limit onSlice(@Nullable String name) {
    return new Limit(id, portfolio, name, rule, threshold, warnAt, validFrom, validTo, false);
  }

  /** What tells its status from every other: its portfolio, its id, and its slice if it has one. */
  public List<String> names() {
    return slice == null ? List.of(portfolio, id) : List.of(portfolio, id, slice);
  }
}
