package io.lowtide.bench.harness;

import java.util.List;

/**
 * A measurement, and what the same run measured or allows beside it.
 *
 * @param ratios of every pair of runs, lowest first; the value and the baseline are the median's
 */
public record Measurement(
    String name, double value, double baseline, String unit, List<Double> ratios) {
  public Measurement(String name, double value, double baseline, String unit) {
    this(name, value, baseline, unit, List.of(value / baseline));
  }

  public double ratio() {
    return value / baseline;
  }

  public double lowest() {
    return ratios.get(0);
  }

  public double highest() {
    return ratios.get(ratios.size() - 1);
  }
}
