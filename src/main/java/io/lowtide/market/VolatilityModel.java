package io.lowtide.market;

/** How tomorrow's volatility and expected return are estimated from history. */
public enum VolatilityModel {
  EWMA,
  GARCH_M
}
