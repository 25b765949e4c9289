package io.lowtide.limits;

/** A limit's figures when an incident was at its worst. Format 1 kept only the utilisation. */
public record Peak(double value, double threshold, double utilisation) {
  public static final Peak NONE = new Peak(Double.NaN, Double.NaN, Double.NaN);

  /** This one, unless the other is known to use more of its limit. */
  public Peak orWorse(Peak other) {
    return Double.isFinite(other.utilisation) && !(utilisation >= other.utilisation) ? other : this;
  }

  static Peak of(LimitReading reading) {
    return new Peak(reading.value(), reading.threshold(), reading.utilisation());
  }
}
