package io.lowtide.portfolio;

import io.lowtide.ledger.Holding;
import io.lowtide.market.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The holdings of a parent that is not netted. Each entity below it nets its own books, and is then
 * on a symbol's long side or its short side.
 */
final class Sides {
  private final String portfolio;
  private final Settings settings;

  /** By symbol, then book. */
  private final Map<String, Map<String, Holding>> holdings = new HashMap<>();

  Sides(String portfolio, Settings settings) {
    this.portfolio = portfolio;
    this.settings = settings;
  }

  void put(Holding holding) {
    holdings.computeIfAbsent(holding.symbol(), any -> new TreeMap<>()).put(holding.book(), holding);
  }

  void forget(String book, String symbol) {
    Map<String, Holding> books = holdings.get(symbol);
    if (books != null && books.remove(book) != null && books.isEmpty()) {
      holdings.remove(symbol);
    }
  }

  List<Holding> side(InstrumentState instrument, boolean isShort) {
    Map<String, Holding> books = holdings.getOrDefault(instrument.symbol(), Map.of());
    Map<String, BigDecimal> entities = new HashMap<>();
    books.forEach(
        (book, held) ->
            entities.merge(entityOf(book), instrument.quantityOf(held), BigDecimal::add));
    List<Holding> side = new ArrayList<>(books.values());
    side.removeIf(
        held ->
            (entities.getOrDefault(entityOf(held.book()), BigDecimal.ZERO).signum() < 0)
                != isShort);
    return side;
  }

  /** The highest portfolio below this one that holds the book and is netted. */
  private String entityOf(String book) {
    for (int end = book.indexOf('/', portfolio.length() + 1);
        end > 0;
        end = book.indexOf('/', end + 1)) {
      if (settings.isNetted(book.substring(0, end))) {
        return book.substring(0, end);
      }
    }
    return book;
  }
}
