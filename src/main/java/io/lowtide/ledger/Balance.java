package io.lowtide.ledger;

import java.math.BigDecimal;

/**
 * The running total of one symbol in one book. Decimal, so that 0.1 + 0.2 − 0.3 closes a position.
 *
 * @param positionTime of the newest position record; only later fills add to it
 * @param time of the newest record of either kind
 */
public record Balance(BigDecimal quantity, long positionTime, long time) {
  static final Balance EMPTY = new Balance(BigDecimal.ZERO, Long.MIN_VALUE, Long.MIN_VALUE);
}
