package io.lowtide.math;

/** The inner loops of a revaluation. A shorter vector is read as ending in zeros. */
public final class Vectors {
  private Vectors() {}

  /**
   * {@code sum += scale * vector}. Both arrays take the same index, which is what lets the JIT
   * compiler use SIMD instructions here.
   */
  public static void addScaled(double[] sum, double scale, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      sum[i] += scale * vector[i];
    }
  }

  /** The compiler may not reorder a floating-point sum, so four run side by side by hand. */
  public static double dot(double[] a, double[] b) {
    int length = Math.min(a.length, b.length);
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      sum0 += a[i] * b[i];
      sum1 += a[i + 1] * b[i + 1];
      sum2 += a[i + 2] * b[i + 2];
      sum3 += a[i + 3] * b[i + 3];
    }
    for (; i < length; i++) {
      sum0 += a[i] * b[i];
    }
    return (sum0 + sum1) + (sum2 + sum3);
  }

  public static double norm(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }
}
