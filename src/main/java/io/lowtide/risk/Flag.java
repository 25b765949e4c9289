package io.lowtide.risk;

/** Something a reader of a figure should know about the data behind it. */
public enum Flag {
  NO_PRICE,
  NO_FX,
  STALE,
  SHORT_HISTORY,
  SPREAD_ESTIMATED,
  NO_VOLUME,
  HORIZON_CAPPED,
  GARCH_FALLBACK,
  EMPIRICAL_QUANTILE,
  TOO_FEW_DATES,
  HISTORY_LOADING,
  NO_POSITIONS,
  LIMIT_ENDED
}
