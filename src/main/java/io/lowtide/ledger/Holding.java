package io.lowtide.ledger;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A book's whole quantity of a symbol. It is absolute, so receiving it twice does no harm.
 *
 * @param time of the newest record behind it; the quantity is in the shares of that time, before
 *     any later split
 * @param heldSince the time of the oldest record that it is made up of
 * @param excluded its newest records were left out on purpose
 * @param fills of the last date on which it changed
 */
public record Holding(
    String book,
    String symbol,
    double quantity,
    long time,
    long heldSince,
    boolean excluded,
    DayFills fills) {
  /** The ledger, each parent and the routes all keep one, and would each have its own names. */
  public Holding {
    book = book.intern();
    symbol = symbol.intern();
  }

  public Holding(
      String book, String symbol, double quantity, long time, long heldSince, boolean excluded) {
    this(book, symbol, quantity, time, heldSince, excluded, DayFills.NONE);
  }

  public Holding(String book, String symbol, double quantity, long time, long heldSince) {
    this(book, symbol, quantity, time, heldSince, false);
  }

  /** Of a position record. */
  public Holding(String book, String symbol, double quantity, long time) {
    this(book, symbol, quantity, time, time);
  }

  /** False if all that is known of it is that it was excluded. */
  public boolean hasRecords() {
    return !excluded || time != Long.MIN_VALUE;
  }

  /**
   * The holdings of each portfolio: those of {@code a/b/c} belong to {@code a/b} and {@code a} too.
   */
  public static Map<String, List<Holding>> byPortfolio(List<Holding> holdings) {
    Map<String, List<Holding>> portfolios = new TreeMap<>();
    for (Holding holding : holdings) {
      for (String portfolio : portfoliosOf(holding.book())) {
        portfolios.computeIfAbsent(portfolio, name -> new ArrayList<>()).add(holding);
      }
    }
    return portfolios;
  }

  /** A book and each of its parents, the book first. */
  public static List<String> portfoliosOf(String book) {
    List<String> portfolios = new ArrayList<>();
    for (int end = book.length(); end > 0; end = book.lastIndexOf('/', end - 1)) {
      portfolios.add(book.substring(0, end));
    }
    return portfolios;
  }
}
