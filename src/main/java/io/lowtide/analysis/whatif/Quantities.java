package io.lowtide.analysis.whatif;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.DoublePredicate;

/** Searches for a quantity, and rounds it to one that can be ordered. */
final class Quantities {
  private static final int HALVINGS = 44;

  /** From here up, whole units are within 1%. */
  private static final double WHOLE_FROM = 100;

  private Quantities() {}

  /** The edge between a quantity that passes a test and one that fails, on the passing side. */
  static double edge(double passing, double failing, DoublePredicate test) {
    double good = passing;
    double bad = failing;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (good + bad) / 2;
      if (test.test(middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    return good;
  }

  /** To whole units, or to three digits if there are few. */
  static double roundDown(double quantity) {
    return quantity >= WHOLE_FROM
        ? Math.floor(quantity)
        : BigDecimal.valueOf(quantity).round(new MathContext(3, RoundingMode.DOWN)).doubleValue();
  }
}
