package io.lowtide.engine;

import io.lowtide.alerts.LiquidityReading;
import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.engine.load.IncompleteLoad;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Profile;
import io.lowtide.portfolio.SuppliedCorrelations;
import java.util.List;

/** What the dashboard, what-if and the pre-trade check need beside the {@link Outputs}. */
public interface DashboardOutputs {
  /** For a run that serves no dashboard. */
  DashboardOutputs NONE = new DashboardOutputs() {};

  /**
   * A risk partition is at work.
   *
   * @param awaitsCorrelations a matrix is still arriving
   */
  default void heartbeat(MarketClock clock, boolean awaitsCorrelations) {}

  /**
   * @param threshold of the portfolio's tightest limit on OAMLR; NaN with none
   * @param inDoubt its figures cannot be relied on, or such a limit is {@code UNKNOWN}
   */
  default void chartPoint(
      String portfolio, long time, double oamlr, double var, double threshold, boolean inDoubt) {}

  /** A portfolio's fills in one minute, and the time and symbol of the last. */
  default void chartFills(String portfolio, long time, int count, String symbol) {}

  /** The highest utilisation so far of an open incident. */
  default void peak(LimitStatus status) {}

  default void liquidity(String symbol, LiquidityReading now, List<LiquidityReading> today) {}

  default void incompleteLoads(List<IncompleteLoad> loads) {}

  /** All that are open in one risk partition. */
  default void doubts(List<OpenDoubt> doubts) {}

  default void profile(Profile profile) {}

  /** One page of all estimates. */
  default void estimates(int page, EstimateBatch batch) {}

  /**
   * @param matrix tells one matrix's rows from another's
   */
  default void correlations(long matrix, SuppliedCorrelations correlations) {}

  /** A book's own holding, in the transaction that applies it. These are never thinned. */
  default void holding(Holding holding) {}

  /**
   * A fill that names its order, after its holding.
   *
   * @param slot one of a fixed number, which each partition uses in turn
   */
  default void orderFill(int partition, int slot, Fill fill) {}

  default void nav(Nav nav) {}

  default void dismissal(Dismissal dismissal) {}

  /** The time against which prices are old. A partition's first follows all of its holdings. */
  default void priceClock(int partition, long time) {}

  /** Withdraws its profile. The next pages of estimates lack it. */
  default void forgetSymbol(String symbol) {}

  default void forgetEstimates(int page) {}

  default void forgetLiquidity(String symbol) {}

  default void forgetHolding(String book, String symbol) {}

  /** Withdraws a portfolio's points and fills. */
  default void forgetChart(String portfolio) {}
}
