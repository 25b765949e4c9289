package io.lowtide.math;

import org.apache.commons.math3.special.Erf;

/**
 * A statistic that is chi-squared if the hypothesis is true.
 *
 * @param p the chance of a larger statistic under the hypothesis
 */
public record ChiSquareTest(double statistic, double p) {
  static final ChiSquareTest UNKNOWN = new ChiSquareTest(Double.NaN, Double.NaN);

  static ChiSquareTest oneDegree(double statistic) {
    double atLeastZero = Math.max(0, statistic);
    return new ChiSquareTest(atLeastZero, Erf.erfc(Math.sqrt(atLeastZero / 2)));
  }

  static ChiSquareTest twoDegrees(double statistic) {
    return new ChiSquareTest(statistic, Math.exp(-statistic / 2));
  }
}
