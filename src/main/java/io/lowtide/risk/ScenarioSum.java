package io.lowtide.risk;

import org.jspecify.annotations.Nullable;

/** Adds up a portfolio's priced positions under one scenario. */
final class ScenarioSum {
  /** A variance this far below 0, relative to its terms, is a rounded 0. */
  private static final double ROUNDING = 1e-12;

  private final CorrelatedSum lvar = new CorrelatedSum();
  private double signedSum;
  private double sumOfSquares;
  private double cost;

  void add(PositionRisk position, double @Nullable [] loading) {
    lvar.add(position.signedLvar(), loading);
    cost += position.transactionCost();
    if (loading != null) {
      signedSum += position.signedLvar();
      sumOfSquares += position.lvar() * position.lvar();
    }
  }

  CorrelatedSum lvar() {
    return lvar;
  }

  double cost() {
    return cost;
  }

  ScenarioRisk result(Formulas formulas) {
    double opposed = 2 * sumOfSquares - signedSum * signedSum;
    return new ScenarioRisk(
        cell(lvar.diversified(), formulas),
        cell(Math.abs(signedSum), formulas),
        cell(Math.sqrt(sumOfSquares), formulas),
        opposed < -ROUNDING * sumOfSquares
            ? null
            : cell(Math.sqrt(Math.max(0, opposed)), formulas));
  }

  private ScenarioRisk.Cell cell(double diversified, Formulas formulas) {
    double total = diversified + lvar.undiversifiable();
    return new ScenarioRisk.Cell(total, total + cost, formulas.economicCapital(total));
  }
}
