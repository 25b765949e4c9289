package io.lowtide.portfolio;

import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.DayFills;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Formulas;
import io.lowtide.measures.Scenario;
import io.lowtide.measures.ValuedPosition;
import io.lowtide.products.Exposure;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One portfolio's position in one instrument, net of its books. */
final class NetPosition extends ValuedPosition {
  final Portfolio portfolio;
  final InstrumentState instrument;

  /** Its name within its portfolio. */
  final String key;

  private final Map<String, Holding> byBook = new HashMap<>(2);

  /** The books that have closed it with a fill or a record. Null until one has. */
  private @Nullable Map<String, Holding> closed;

  private BigDecimal net = BigDecimal.ZERO;
  double netQuantity;

  NetPosition(Portfolio portfolio, InstrumentState instrument, String key, Formulas formulas) {
    super(instrument.pricing, Scenario.NORMAL, formulas);
    this.portfolio = portfolio;
    this.instrument = instrument;
    this.key = key;
  }

  void setBook(Holding held) {
    Holding before =
        held.quantity() == 0 ? byBook.remove(held.book()) : byBook.put(held.book(), held);
    net = net.add(instrument.quantityOf(held));
    if (before != null) {
      net = net.subtract(instrument.quantityOf(before));
    }
    netQuantity = net.doubleValue();
    Holding replaced = before != null || closed == null ? before : closed.remove(held.book());
    if (held.quantity() == 0 && !held.fills().equals(DayFills.NONE)) {
      closed = closed == null ? new HashMap<>(2) : closed;
      closed.put(held.book(), held);
    }
    DayFills counted = replaced == null ? DayFills.NONE : replaced.fills();
    // A correction that takes a book's last fill away may bring back an earlier date.
    fills =
        held.fills().date() >= counted.date()
            ? fills.minus(counted).plus(held.fills())
            : withClosed().map(Holding::fills).reduce(DayFills.NONE, DayFills::plus);
  }

  /** For a book that closed it before the present day. */
  void forget(String book) {
    if (closed != null) {
      closed.remove(book);
    }
  }

  void setBooks(List<Holding> all) {
    byBook.clear();
    closed = null;
    net = BigDecimal.ZERO;
    netQuantity = 0;
    fills = DayFills.NONE;
    all.forEach(this::setBook);
  }

  /** Whether it changed on this date or later, and so is still a part of that day's gain. */
  boolean hasChangedSince(int date) {
    return fills.date() >= date && (fills.hasPrices() || fills.unpriced() > 0);
  }

  /** The date of its newest fills, if any has a price. */
  int tradedDay() {
    return fills.hasPrices() ? fills.date() : Integer.MIN_VALUE;
  }

  /** Counts every book again, after a split. */
  void restate() {
    net =
        byBook.values().stream()
            .map(instrument::quantityOf)
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    netQuantity = net.doubleValue();
  }

  /** No book holds any. Books that offset each other leave a position with a quantity of 0. */
  boolean isEmpty() {
    return byBook.isEmpty();
  }

  Collection<Holding> holdings() {
    return byBook.values();
  }

  Stream<Holding> withClosed() {
    return Stream.concat(
        holdings().stream(), closed == null ? Stream.empty() : closed.values().stream());
  }

  long heldSince() {
    return holdings().stream().mapToLong(Holding::heldSince).min().orElse(Nanos.NONE);
  }

  @Override
  protected int doubtsOfHoldings() {
    long splitAt = instrument.estimate.quality().splitAt();
    return Doubt.SUSPECTED_SPLIT.bitIf(
        splitAt != Nanos.NONE
            && holdings().stream()
                .anyMatch(holding -> instrument.judge.suspectsSplit(holding, splitAt)));
  }

  Exposure snapshot() {
    return new Exposure(netQuantity, instrument.pricing, fills);
  }
}
