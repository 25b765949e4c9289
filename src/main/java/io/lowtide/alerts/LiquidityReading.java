package io.lowtide.alerts;

/**
 * An instrument's spread and volume beside the usual ones; NaN where unknown.
 *
 * @param time at which the period measured ends
 */
public record LiquidityReading(
    long time, double spread, double usualSpread, double volume, double usualVolume) {}
