package io.lowtide.files;

import io.lowtide.market.Instrument;

/**
 * A position or fill, with what else its row says.
 *
 * @param instrument its currency, multiplier and type, as a provisional record
 * @param price in that currency; NaN if the row has none
 */
record Held(Object input, String symbol, Instrument instrument, double price) {}
