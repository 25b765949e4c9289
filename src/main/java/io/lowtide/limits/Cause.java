package io.lowtide.limits;

/** Why a limit changed state. The first that fits is given. */
public enum Cause {
  /** The limit was set, changed or ended. */
  LIMIT,
  /** Holdings changed. */
  TRADE,
  /** The state came from or went to {@code UNKNOWN}. */
  DATA,
  /** Prices, volatilities and correlations explain more of the move than liquidity does. */
  MARKET,
  /** Spreads and volumes explain more of it. */
  LIQUIDITY
}
