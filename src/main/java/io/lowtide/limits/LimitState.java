package io.lowtide.limits;

import org.jspecify.annotations.Nullable;

public enum LimitState {
  OK,
  WARNING,
  BREACH,
  UNKNOWN;

  /**
   * The state that a figure gives. Only sound data can give {@code OK} or {@code WARNING}, or end a
   * breach.
   *
   * @param previous null if there is no past, and so no hysteresis
   * @param utilisation NaN if unknown
   */
  static LimitState of(
      @Nullable LimitState previous,
      double utilisation,
      boolean soundData,
      double warnAt,
      double hysteresis) {
    boolean sound = soundData && !Double.isNaN(utilisation);
    if (utilisation > 1 || (previous == BREACH && (!sound || utilisation >= 1 - hysteresis))) {
      return BREACH;
    }
    if (!sound) {
      return UNKNOWN;
    }
    boolean warned = previous == WARNING || previous == BREACH;
    return utilisation > warnAt || (warned && utilisation >= warnAt - hysteresis) ? WARNING : OK;
  }
}
