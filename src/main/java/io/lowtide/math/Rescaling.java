package io.lowtide.math;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * A unit that changes at known times, as a share does at each split.
 *
 * @param steps oldest first
 */
public record Rescaling(List<Step> steps) {
  public static final Rescaling NONE = new Rescaling(List.of());

  /** Few enough that 300 shares become exactly 100 at a ratio of one third. */
  private static final MathContext DIGITS = new MathContext(14);

  /** From {@code time} on, each old unit is {@code ratio} new ones. */
  public record Step(long time, double ratio) {}

  public Rescaling {
    steps = List.copyOf(steps);
  }

  /** How many units at one time a unit of another time is; either may be the earlier. */
  public double factor(long from, long to) {
    double factor = 1;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (from < step.time && step.time <= to) {
        factor *= step.ratio;
      } else if (to < step.time && step.time <= from) {
        factor /= step.ratio;
      }
    }
    return factor;
  }

  /** An amount of one time in the units of another. */
  public BigDecimal restate(BigDecimal amount, long from, long to) {
    double factor = factor(from, to);
    return factor == 1 ? amount : amount.multiply(BigDecimal.valueOf(factor), DIGITS);
  }

  /** The number of steps up to and at a time. */
  public int passed(long time) {
    int passed = 0;
    while (passed < steps.size() && steps.get(passed).time <= time) {
      passed++;
    }
    return passed;
  }
}
