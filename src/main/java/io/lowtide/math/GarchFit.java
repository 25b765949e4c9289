package io.lowtide.math;

/**
 * A fitted GARCH-M(1,1): {@code r = mean + inMean·σ + ε} and {@code σ² = omega + garch·σ₋₁² +
 * arch·ε₋₁²}, in the units of the returns it was given.
 *
 * @param nextVariance σ² for the day after the last return
 */
public record GarchFit(
    double mean,
    double inMean,
    double omega,
    double arch,
    double garch,
    double logLikelihood,
    double nextVariance) {

  /** Whether a shock dies away, so that there is a long-run variance. */
  public boolean stationary() {
    return arch + garch < 1;
  }

  /** The expected return of the day after the last. */
  public double nextMean() {
    return mean + inMean * Math.sqrt(nextVariance);
  }

  /** The same parameters, with the forecast that they give after other returns. */
  public GarchFit after(double[] returns) {
    double variance = nextVariance;
    for (double value : returns) {
      double residual = value - mean - inMean * Math.sqrt(variance);
      variance = omega + arch * residual * residual + garch * variance;
    }
    return new GarchFit(mean, inMean, omega, arch, garch, Double.NaN, variance);
  }
}
