package io.lowtide.bench;

/** A measurement, and what the same run measured or allows beside it. */
public record Figure(String name, double value, double baseline, String unit) {
  public double ratio() {
    return value / baseline;
  }
}
