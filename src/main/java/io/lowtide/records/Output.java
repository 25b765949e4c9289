package io.lowtide.records;

import java.util.Locale;

/** A topic that the engine writes for users. */
public enum Output {
  PORTFOLIO_RISK,
  POSITION_RISK,
  LIMIT_EVENTS,
  LIMIT_STATUS,
  REJECTS;

  /** What follows the prefix in the topic's name. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
