package io.lowtide.ledger;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Applies position records and fills once each, with the same result in any order. */
public final class Ledger {
  /** How long before a position record a fill is still remembered, in case it is sent again. */
  private static final long FILL_MEMORY = Duration.ofDays(7).toNanos();

  private final LedgerRecords records;

  public Ledger(LedgerRecords records) {
    this.records = records;
  }

  /** Returns the holding as it now stands; nothing if a newer record is known. */
  public List<Holding> apply(Position position) {
    String book = position.portfolio();
    Balance before = balance(book, position.symbol());
    if (position.time() < before.positionTime()) {
      return List.of();
    }
    BigDecimal quantity = BigDecimal.valueOf(position.quantity());
    for (Fill fill : records.fills(book, position.symbol())) {
      if (fill.time() > position.time()) {
        quantity = quantity.add(BigDecimal.valueOf(fill.quantity()));
      } else if (fill.time() < position.time() - FILL_MEMORY) {
        records.removeFill(fill);
      }
    }
    long time = Math.max(before.time(), position.time());
    return List.of(save(book, position.symbol(), new Balance(quantity, position.time(), time)));
  }

  /** Returns the holdings touched: none for a repeat, two if a correction names another symbol. */
  public List<Holding> apply(Fill fill) {
    Fill replaced = records.fill(fill.portfolio(), fill.id());
    if (replaced != null && replaced.version() >= fill.version()) {
      return List.of();
    }
    List<Holding> touched = new ArrayList<>(2);
    if (replaced != null) {
      records.removeFill(replaced);
      Holding undone = post(replaced, -replaced.quantity());
      if (!replaced.symbol().equals(fill.symbol())) {
        touched.add(undone);
      }
    }
    records.putFill(fill);
    touched.add(post(fill, fill.quantity()));
    return touched;
  }

  private Holding post(Fill fill, double amount) {
    Balance before = balance(fill.portfolio(), fill.symbol());
    BigDecimal quantity =
        fill.time() > before.positionTime()
            ? before.quantity().add(BigDecimal.valueOf(amount))
            : before.quantity();
    long time = Math.max(before.time(), fill.time());
    return save(
        fill.portfolio(), fill.symbol(), new Balance(quantity, before.positionTime(), time));
  }

  private Balance balance(String book, String symbol) {
    return Objects.requireNonNullElse(records.balance(book, symbol), Balance.EMPTY);
  }

  private Holding save(String book, String symbol, Balance balance) {
    records.putBalance(book, symbol, balance);
    return new Holding(book, symbol, balance.quantity().doubleValue(), balance.time());
  }
}
