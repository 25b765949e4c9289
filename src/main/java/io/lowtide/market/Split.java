package io.lowtide.market;

/**
 * A share split.
 *
 * @param date the first day of trading in the new shares, in the instrument's time zone
 * @param ratio new shares for each old one: 4 for a 4-for-1 split, 0.1 for 1-for-10; 1 withdraws it
 */
public record Split(String symbol, int date, double ratio) {}
