package io.lowtide.stream.store;

import io.lowtide.ledger.Balance;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.LedgerRecords;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A ledger's records in a store, so that the number of fills does not weigh on the heap. */
public final class StoredLedger implements LedgerRecords {
  private final Shelf<Balance> balances;
  private final Shelf<Fill> fillsById;
  private final Shelf<Fill> fillsBySymbol;

  public StoredLedger(KeyValueStore<String, byte[]> store) {
    balances = new Shelf<>(store, "balance", Balance.class);
    fillsById = new Shelf<>(store, "fill", Fill.class);
    fillsBySymbol = new Shelf<>(store, "fill-by-symbol", Fill.class);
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
}
