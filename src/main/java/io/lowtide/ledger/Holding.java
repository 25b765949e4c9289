package io.lowtide.ledger;

import java.util.ArrayList;
import java.util.List;

/**
 * A book's whole quantity of a symbol. It is absolute, so receiving it twice does no harm.
 *
 * @param time of the newest record behind it
 */
public record Holding(String book, String symbol, double quantity, long time) {

  /** The book and each parent: {@code a/b/c}, {@code a/b}, {@code a}. */
  public static List<String> portfoliosOf(String book) {
    List<String> portfolios = new ArrayList<>();
    for (int end = book.length(); end > 0; end = book.lastIndexOf('/', end - 1)) {
      portfolios.add(book.substring(0, end));
    }
    return portfolios;
  }
}
