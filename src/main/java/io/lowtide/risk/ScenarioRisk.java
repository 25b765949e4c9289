package io.lowtide.risk;

import org.jspecify.annotations.Nullable;

/**
 * A portfolio under one scenario, with correlations as they are and with every pair at 1, 0 and −1.
 *
 * @param minusOne null where that assumption makes the variance negative
 */
public record ScenarioRisk(
    @Nullable Cell empirical, @Nullable Cell one, @Nullable Cell zero, @Nullable Cell minusOne) {

  static final ScenarioRisk UNKNOWN = new ScenarioRisk(null, null, null, null);

  public record Cell(double lvar, double oamlr, double economicCapital) {}
}
