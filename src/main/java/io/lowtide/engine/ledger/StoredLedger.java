package io.lowtide.engine.ledger;

import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Storage;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Balance;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.ForgottenRecords;
import io.lowtide.ledger.LedgerRecords;
import io.lowtide.ledger.ShareChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A ledger's records in a store, so that the number of fills does not weigh on the heap. */
public final class StoredLedger implements LedgerRecords {
  private final PrefixedStore<Balance> balances;
  private final PrefixedStore<Fill> fillsById;
  private final PrefixedStore<Fill> fillsBySymbol;
  private final PrefixedStore<Long> latestTimes;
  private final PrefixedStore<Boolean> books;
  private final PrefixedStore<Long> wholeAt;
  private final PrefixedStore<ForgottenRecords> forgotten;
  private final PrefixedStore<ShareChanges> shareChanges;

  public StoredLedger(Storage storage) {
    balances = new PrefixedStore<>(storage.values(Store.LEDGER, Balance.class), "balance");
    fillsById = new PrefixedStore<>(storage.values(Store.LEDGER, Fill.class), "fill");
    fillsBySymbol = new PrefixedStore<>(storage.values(Store.LEDGER, Fill.class), "fill-by-symbol");
    latestTimes = new PrefixedStore<>(storage.values(Store.LEDGER, Long.class), "fill-latest");
    books = new PrefixedStore<>(storage.values(Store.LEDGER, Boolean.class), "book-by-symbol");
    wholeAt = new PrefixedStore<>(storage.values(Store.LEDGER, Long.class), "whole-at");
    forgotten =
        new PrefixedStore<>(storage.values(Store.LEDGER, ForgottenRecords.class), "forgotten");
    shareChanges =
        new PrefixedStore<>(storage.values(Store.LEDGER, ShareChanges.class), "share-changes");
  }

  @Override
  public @Nullable Balance balance(String book, String symbol) {
    return balances.get(book, symbol);
  }

  @Override
  public void putBalance(String book, String symbol, Balance balance) {
    balances.put(balance, book, symbol);
  }

  @Override
  public void removeBalance(String book, String symbol) {
    balances.remove(book, symbol);
    books.remove(symbol, book);
  }

  /** Gives the book and the symbol of each. */
  void forEachBalance(Consumer<List<String>> action) {
    balances.scan((names, unread) -> action.accept(names));
  }

  @Override
  public ForgottenRecords forgotten(String book) {
    return Objects.requireNonNullElse(forgotten.get(book), ForgottenRecords.NONE);
  }

  @Override
  public void putForgotten(String book, ForgottenRecords records) {
    forgotten.put(records, book);
  }

  @Override
  public @Nullable Fill fill(String book, String id) {
    return fillsById.get(book, id);
  }

  @Override
  public List<Fill> fills(String book, String symbol) {
    List<Fill> fills = new ArrayList<>();
    fillsBySymbol.forEach((names, fill) -> fills.add(fill), book, symbol);
    return fills;
  }

  @Override
  public void putFill(Fill fill) {
    fillsById.put(fill, fill.portfolio(), fill.id());
    fillsBySymbol.put(fill, fill.portfolio(), fill.symbol(), fill.id());
  }

  @Override
  public void removeFill(Fill fill) {
    fillsById.remove(fill.portfolio(), fill.id());
    fillsBySymbol.remove(fill.portfolio(), fill.symbol(), fill.id());
  }

  @Override
  public @Nullable Long latestTime(String book, String id) {
    return latestTimes.get(book, id);
  }

  @Override
  public void putLatestTime(String book, String id, long time) {
    latestTimes.put(time, book, id);
  }

  @Override
  public void removeLatestTime(String book, String id) {
    latestTimes.remove(book, id);
  }

  /** Gives the book and the fill's id of each, with the time. */
  void forEachLatestTime(BiConsumer<List<String>, Long> action) {
    latestTimes.forEach(action);
  }

  @Override
  public List<String> symbols(String book) {
    List<String> symbols = new ArrayList<>();
    balances.forEach((names, balance) -> symbols.add(names.get(1)), book);
    return symbols;
  }

  @Override
  public List<String> books(String symbol) {
    List<String> found = new ArrayList<>();
    books.forEach((names, unused) -> found.add(names.get(1)), symbol);
    return found;
  }

  @Override
  public void addBook(String symbol, String book) {
    books.put(true, symbol, book);
  }

  @Override
  public long wholeAt(String book) {
    return Objects.requireNonNullElse(wholeAt.get(book), Long.MIN_VALUE);
  }

  @Override
  public void putWholeAt(String book, long time) {
    wholeAt.put(time, book);
  }

  @Override
  public List<ShareChanges> shareChanges() {
    List<ShareChanges> all = new ArrayList<>();
    shareChanges.forEach((names, changes) -> all.add(changes));
    return all;
  }

  @Override
  public void putShareChanges(ShareChanges changes) {
    shareChanges.put(changes, changes.symbol());
  }
}
