package io.lowtide.ledger;

/**
 * One of the user's own trades, known by book and id.
 *
 * @param version a higher one replaces a lower one
 * @param quantity negative for a sale; 0 cancels the fill
 */
public record Fill(
    long time, String id, long version, String portfolio, String symbol, double quantity) {}
