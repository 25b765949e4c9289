package io.lowtide.math;

/**
 * An upper quantile of a sample, in standard deviations from its mean.
 *
 * @param empirical whether the expansion did not hold, and the sample's own quantile stands in
 */
public record CornishFisher(double quantile, boolean empirical) {

  /**
   * The expansion from the sample's skewness and kurtosis, where it holds.
   *
   * @param z the normal quantile of {@code confidence}
   */
  public static CornishFisher of(double[] values, double confidence, double z) {
    Moments moments = Moments.of(values);
    if (moments.constant()) {
      return new CornishFisher(z, false);
    }
    if (rises(z, moments.skewness(), moments.excessKurtosis())) {
      return new CornishFisher(expansion(z, moments.skewness(), moments.excessKurtosis()), false);
    }
    double deviation = Tail.of(values, confidence).smallest() - moments.mean();
    return new CornishFisher(deviation / Math.sqrt(moments.variance()), true);
  }

  static double expansion(double z, double skewness, double excessKurtosis) {
    double cube = z * z * z;
    return z
        + (z * z - 1) * skewness / 6
        + (cube - 3 * z) * excessKurtosis / 24
        - (2 * cube - 5 * z) * skewness * skewness / 36;
  }

  /**
   * Whether the expansion rises all the way from 0 to z. If it does not, a higher confidence could
   * give a lower risk. Its slope is a parabola, which is lowest at an end or at its vertex.
   */
  static boolean rises(double z, double skewness, double excessKurtosis) {
    double a = excessKurtosis / 8 - skewness * skewness / 6;
    double b = skewness / 3;
    double c = 1 - excessKurtosis / 8 + 5 * skewness * skewness / 36;
    double vertex = a > 0 ? Math.max(0, Math.min(z, -b / (2 * a))) : 0;
    return c > 0 && (a * z + b) * z + c > 0 && (a * vertex + b) * vertex + c > 0;
  }
}
