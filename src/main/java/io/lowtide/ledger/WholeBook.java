package io.lowtide.ledger;

import java.util.Set;

/**
 * Says that as of a time a book holds nothing but these symbols: every other holding is closed. The
 * quantities come in {@link Position} records.
 */
public record WholeBook(long time, String portfolio, Set<String> symbols) {}
