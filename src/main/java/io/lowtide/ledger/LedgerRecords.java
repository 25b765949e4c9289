package io.lowtide.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a {@link Ledger} keeps what it has seen. */
public interface LedgerRecords {
  @Nullable Balance balance(String book, String symbol);

  void putBalance(String book, String symbol, Balance balance);

  @Nullable Fill fill(String book, String id);

  List<Fill> fills(String book, String symbol);

  /** Any other version of the fill has been removed. */
  void putFill(Fill fill);

  void removeFill(Fill fill);

  static LedgerRecords inMemory() {
    return new MemoryLedgerRecords();
  }
}
