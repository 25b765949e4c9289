package io.lowtide.engine.message;

import java.util.List;

/**
 * The way into a stage: on Kafka, an internal topic.
 *
 * @param carries in words, for the docs
 */
public record Hop<M extends Message>(String label, Class<M> type, String carries) {
  /** In place of a partition's number. */
  public static final int ALL = -1;

  public static final Hop<ToMarket> TO_MARKET =
      new Hop<>(
          "to-market",
          ToMarket.class,
          "batches of partial minutes, batches of bars, instruments, splits, holders, and the symbols that are needed, by symbol; the progress of ticks and loads, to every partition");
  public static final Hop<ToLedger> TO_LEDGER =
      new Hop<>(
          "to-ledger",
          ToLedger.class,
          "position records, fills and their rejections, by book; splits, dismissals, new market days and the progress of loads, to every partition");
  public static final Hop<ToRisk> TO_RISK =
      new Hop<>(
          "to-risk",
          ToRisk.class,
          "holdings, NAVs and rejections, by portfolio; estimates, profiles, forgotten symbols, new market days, limits, dismissals, matrix rows and the progress of loads, to every partition; finished minutes and changes to audit, to the first");

  public static List<Hop<?>> all() {
    return List.of(TO_MARKET, TO_LEDGER, TO_RISK);
  }
}
