package io.lowtide.alerts;

import java.util.EnumSet;
import java.util.Set;

/**
 * The running totals of a quarter of an hour. Volume is counted in money, which a split leaves
 * alone.
 *
 * @param number counted from midnight
 * @param usualTurnover a minute
 * @param seen the kinds of alert whose condition held at some time in it
 */
record Quarter(
    int date,
    int number,
    double usualSpread,
    double usualTurnover,
    int quotedMinutes,
    double spreadSum,
    int minutes,
    double turnover,
    Set<AlertKind> seen) {
  static final int MINUTES = 15;

  static Quarter begin(int date, int number, double usualSpread, double usualTurnover) {
    return new Quarter(date, number, usualSpread, usualTurnover, 0, 0, 0, 0, Set.of());
  }

  /** Either value is NaN if the minute tells nothing of it. */
  Quarter with(double spread, double traded, Set<AlertKind> holding) {
    boolean quoted = !Double.isNaN(spread);
    boolean counted = !Double.isNaN(traded);
    Set<AlertKind> all = seen;
    if (!seen.containsAll(holding)) {
      all = EnumSet.copyOf(holding);
      all.addAll(seen);
    }
    return new Quarter(
        date,
        number,
        usualSpread,
        usualTurnover,
        quotedMinutes + (quoted ? 1 : 0),
        spreadSum + (quoted ? spread : 0),
        minutes + (counted ? 1 : 0),
        turnover + (counted ? traded : 0),
        all);
  }

  double meanSpread() {
    return spreadSum / quotedMinutes;
  }

  double turnoverAMinute() {
    return turnover / minutes;
  }

  /** Volumes are at the rate of a whole quarter. */
  LiquidityReading reading(long time, double price) {
    return new LiquidityReading(
        time,
        meanSpread(),
        usualSpread,
        MINUTES * turnoverAMinute() / price,
        MINUTES * usualTurnover / price);
  }
}
