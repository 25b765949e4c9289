package io.lowtide.market;

/**
 * One day of an instrument, as a data vendor gives it.
 *
 * @param date days since the epoch, in the instrument's time zone
 * @param close positive
 * @param volume NaN if unknown
 * @param spread relative to the mid; NaN if unknown
 */
public record Bar(String symbol, int date, double close, double volume, double spread) {}
