package io.lowtide.market;

import static java.lang.Double.NaN;

/** Values set on an instrument, each of which replaces an estimate. NaN is "not given". */
public record GivenValues(
    double volatility,
    double severeVolatility,
    double spread,
    double spreadVolatility,
    double dailyVolume,
    double liquidationDays,
    double expectedReturn,
    double beta) {

  public static final GivenValues NONE = new GivenValues(NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN);

  /** The first value if it is known, else the second. */
  public static double or(double preferred, double otherwise) {
    return Double.isNaN(preferred) ? otherwise : preferred;
  }
}
