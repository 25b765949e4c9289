package io.lowtide.ledger;

import java.util.List;

/**
 * What a book has forgotten.
 *
 * @param through the time of the newest record that has gone and that no whole book covers
 * @param leastVersion of the fills that have gone and that no position record covered; {@link
 *     Long#MAX_VALUE} if there was none
 */
public record ForgottenRecords(long through, long leastVersion) {
  public static final ForgottenRecords NONE = new ForgottenRecords(Long.MIN_VALUE, Long.MAX_VALUE);

  /**
   * @param fills that counted in a holding
   */
  ForgottenRecords with(long time, List<Fill> fills) {
    return new ForgottenRecords(
        Math.max(through, time),
        fills.stream().mapToLong(Fill::version).reduce(leastVersion, Math::min));
  }
}
