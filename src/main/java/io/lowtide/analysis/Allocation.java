package io.lowtide.analysis;

import java.util.List;

/**
 * One way to spread a portfolio's net value over its instruments.
 *
 * @param annualReturn expected, as a fraction of net value
 * @param economicCapital with horizons as the optimiser was asked to treat them
 * @param capitalAtOwnHorizons what {@code report} would give for this book
 * @param converged whether the conditions for a minimum were met
 * @param shares by symbol
 */
public record Allocation(
    double annualReturn,
    double economicCapital,
    double capitalAtOwnHorizons,
    boolean converged,
    List<Share> shares) {

  /**
   * One instrument's part, and the trade that leads to it from today's book.
   *
   * @param weight market value over the portfolio's net value
   */
  public record Share(String symbol, double weight, double tradeQuantity, double tradeValue) {}
}
