package io.lowtide.analysis.whatif;

/**
 * @param quantity negative to sell
 */
public record ProposedTrade(String book, String symbol, double quantity) {}
