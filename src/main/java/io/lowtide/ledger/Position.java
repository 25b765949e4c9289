package io.lowtide.ledger;

/** A book's whole quantity of a symbol as of a time; negative when short. */
public record Position(long time, String portfolio, String symbol, double quantity) {}
