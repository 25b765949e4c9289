package io.lowtide.ledger;

import java.math.BigDecimal;
import java.util.function.LongToIntFunction;

/**
 * The running total of one symbol in one book. Decimal, so that 0.1 + 0.2 − 0.3 closes a position.
 *
 * @param quantity in the shares of {@code time}
 * @param positionQuantity of the newest position record
 * @param positionTime of that record; only later fills add to it
 * @param time of the newest record of either kind
 * @param firstFillTime of the fills that add to the position record; {@link Long#MAX_VALUE} if none
 * @param excludedAt of the newest {@link Exclusion}; {@link Long#MIN_VALUE} if none
 * @param fills of the last date that had any, whether or not a position record covers them
 */
public record Balance(
    BigDecimal quantity,
    double positionQuantity,
    long positionTime,
    long time,
    long firstFillTime,
    long excludedAt,
    DayFills fills,
    Restatement restatement) {
  static Balance emptyAt(long time) {
    return new Balance(
        BigDecimal.ZERO,
        0,
        time,
        time,
        Long.MAX_VALUE,
        Long.MIN_VALUE,
        DayFills.NONE,
        Restatement.NONE);
  }

  /** See {@link Holding#heldSince}. */
  long heldSince() {
    return positionQuantity != 0 ? positionTime : Math.min(firstFillTime, time);
  }

  Balance with(Exclusion exclusion) {
    return new Balance(
        quantity,
        positionQuantity,
        positionTime,
        time,
        firstFillTime,
        Math.max(excludedAt, exclusion.time()),
        fills,
        restatement);
  }

  Balance withFirstFillAt(long first) {
    return new Balance(
        quantity, positionQuantity, positionTime, time, first, excludedAt, fills, restatement);
  }

  Balance with(Restatement other) {
    return new Balance(
        quantity, positionQuantity, positionTime, time, firstFillTime, excludedAt, fills, other);
  }

  /** Its fills, and its newest position record if that changed the quantity. */
  DayFills changes(LongToIntFunction dateOf) {
    return positionTime == Long.MIN_VALUE || restatement.explains(positionQuantity)
        ? fills
        : fills.plus(new DayFills(dateOf.applyAsInt(positionTime), 0, 0, 1));
  }

  /** At equal times, a quantity of 0 is the whole book that was sent along with the exclusion. */
  boolean isExcluded() {
    return excludedAt > time
        || (excludedAt == time && time != Long.MIN_VALUE && quantity.signum() == 0);
  }
}
