package io.lowtide.math;

import org.apache.commons.math3.distribution.BinomialDistribution;

/** Tests of whether a forecast quantile is exceeded as often, and as randomly, as it should be. */
public final class Coverage {
  /** The Basel Committee's traffic light. */
  public enum Zone {
    GREEN,
    AMBER,
    RED
  }

  private Coverage() {}

  /** Kupiec's test that the rate of exceptions is 1 − confidence. Too few fail it too. */
  public static ChiSquareTest kupiec(int days, int exceptions, double confidence) {
    if (days == 0) {
      return ChiSquareTest.UNKNOWN;
    }
    int quiet = days - exceptions;
    double promised = quiet * Math.log(confidence) + exceptions * Math.log(1 - confidence);
    return ChiSquareTest.oneDegree(2 * (bestLogLikelihood(quiet, exceptions) - promised));
  }

  /** Christoffersen's test that an exception is no likelier on the day after another. */
  public static ChiSquareTest independence(boolean[] exceptions) {
    if (exceptions.length < 2) {
      return ChiSquareTest.UNKNOWN;
    }
    int[][] moves = new int[2][2];
    for (int day = 1; day < exceptions.length; day++) {
      moves[exceptions[day - 1] ? 1 : 0][exceptions[day] ? 1 : 0]++;
    }
    double apart =
        bestLogLikelihood(moves[0][0], moves[0][1]) + bestLogLikelihood(moves[1][0], moves[1][1]);
    double pooled = bestLogLikelihood(moves[0][0] + moves[1][0], moves[0][1] + moves[1][1]);
    return ChiSquareTest.oneDegree(2 * (apart - pooled));
  }

  /**
   * Amber begins where a sound model would have so many exceptions or fewer 95% of the time, and
   * red at 99.99%: 5 and 10 in 250 days at 99%.
   */
  public static Zone zone(int days, int exceptions, double confidence) {
    double atMost =
        new BinomialDistribution(null, days, 1 - confidence).cumulativeProbability(exceptions);
    if (exceptions == 0 || atMost < 0.95) {
      return Zone.GREEN;
    }
    return atMost < 0.9999 ? Zone.AMBER : Zone.RED;
  }

  private static double bestLogLikelihood(int quiet, int exceptions) {
    return timesLogShare(quiet, quiet + exceptions) + timesLogShare(exceptions, quiet + exceptions);
  }

  private static double timesLogShare(int count, int total) {
    return count == 0 ? 0 : count * Math.log((double) count / total);
  }
}
