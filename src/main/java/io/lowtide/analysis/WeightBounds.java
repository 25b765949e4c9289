package io.lowtide.analysis;

/** The least and the most of a portfolio's net value that one instrument may be. */
public record WeightBounds(double min, double max) {
  private static final double LARGEST = 1000;

  public WeightBounds {
    if (!(Math.abs(min) <= LARGEST && Math.abs(max) <= LARGEST)) {
      throw new IllegalArgumentException("a weight must be from -1000 to 1000, where 1 is 100%");
    }
    if (min > max) {
      throw new IllegalArgumentException(
          "the least weight, " + min + ", is above the most, " + max);
    }
  }
}
