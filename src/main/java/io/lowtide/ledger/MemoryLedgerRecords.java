package io.lowtide.ledger;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

final class MemoryLedgerRecords implements LedgerRecords {
  private record InBook(String book, String name) {}

  private final Map<InBook, Balance> balances = new HashMap<>();
  private final Map<InBook, Fill> fillsById = new HashMap<>();
  private final Map<InBook, Set<Fill>> fillsBySymbol = new HashMap<>();
  private final Map<String, Set<String>> books = new HashMap<>();
  private final Map<String, Long> wholeAt = new HashMap<>();
  private final Map<String, ShareChanges> shareChanges = new HashMap<>();

  @Override
  public @Nullable Balance balance(String book, String symbol) {
    return balances.get(new InBook(book, symbol));
  }

  @Override
  public void putBalance(String book, String symbol, Balance balance) {
    balances.put(new InBook(book, symbol), balance);
  }

  @Override
  public @Nullable Fill fill(String book, String id) {
    return fillsById.get(new InBook(book, id));
  }

  @Override
  public List<Fill> fills(String book, String symbol) {
    return List.copyOf(fillsBySymbol.getOrDefault(new InBook(book, symbol), Set.of()));
  }

  @Override
  public void putFill(Fill fill) {
    fillsById.put(new InBook(fill.portfolio(), fill.id()), fill);
    ofSameSymbol(fill).add(fill);
  }

  @Override
  public void removeFill(Fill fill) {
    fillsById.remove(new InBook(fill.portfolio(), fill.id()));
    ofSameSymbol(fill).remove(fill);
  }

  @Override
  public List<String> symbols(String book) {
    return balances.keySet().stream()
        .filter(key -> key.book.equals(book))
        .map(InBook::name)
        .sorted()
        .toList();
  }

  @Override
  public List<String> books(String symbol) {
    return List.copyOf(books.getOrDefault(symbol, Set.of()));
  }

  @Override
  public void addBook(String symbol, String book) {
    books.computeIfAbsent(symbol, key -> new TreeSet<>()).add(book);
  }

  @Override
  public long wholeAt(String book) {
    return wholeAt.getOrDefault(book, Long.MIN_VALUE);
  }

  @Override
  public void putWholeAt(String book, long time) {
    wholeAt.put(book, time);
  }

  @Override
  public List<ShareChanges> shareChanges() {
    return List.copyOf(shareChanges.values());
  }

  @Override
  public void putShareChanges(ShareChanges changes) {
    shareChanges.put(changes.symbol(), changes);
  }

  private Set<Fill> ofSameSymbol(Fill fill) {
    return fillsBySymbol.computeIfAbsent(
        new InBook(fill.portfolio(), fill.symbol()), key -> new HashSet<>());
  }
}
