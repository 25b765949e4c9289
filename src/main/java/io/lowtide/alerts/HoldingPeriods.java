package io.lowtide.alerts;

import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The books that hold one instrument, each with the last period in which it did. */
public record HoldingPeriods(Map<String, Period> byBook) {
  public record Period(long from, long to) {}

  /** The book's period after a holding; null if the holding neither opens nor closes a position. */
  @Nullable Period after(Holding holding) {
    Period known = byBook.get(holding.book());
    boolean wasHeld = known != null && known.to() == Nanos.NEVER;
    if (wasHeld == (holding.quantity() != 0)) {
      return null;
    }
    return known != null && wasHeld
        ? new Period(known.from(), holding.time())
        : new Period(holding.time(), Nanos.NEVER);
  }

  /** Drops the periods that ended before a time, and returns their books. */
  List<String> forgetBefore(long time) {
    List<String> books =
        byBook.entrySet().stream()
            .filter(book -> book.getValue().to() < time)
            .map(Map.Entry::getKey)
            .toList();
    books.forEach(byBook::remove);
    return books;
  }

  /** The books that held it just before a time, sorted. Holdings may be newer than the ticks. */
  List<String> justBefore(long time) {
    return byBook.entrySet().stream()
        .filter(book -> book.getValue().from() < time && time <= book.getValue().to())
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
