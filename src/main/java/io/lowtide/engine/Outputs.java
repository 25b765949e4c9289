package io.lowtide.engine;

import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.input.Reject;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.ticks.IgnoreReason;
import io.lowtide.measures.PortfolioRisk;
import org.jspecify.annotations.Nullable;

/** What the engine tells its users. */
public interface Outputs {
  /** With each of its positions. */
  default void portfolio(PortfolioRisk risk) {}

  default void positionClosed(String portfolio, String symbol) {}

  /** It has been empty for a long time. */
  default void portfolioForgotten(String portfolio) {}

  default void event(LimitEvent event) {}

  default void status(LimitStatus status) {}

  default void limitEnded(Limit limit) {}

  /**
   * @param before the record that it replaces or overlays
   * @param isRaise the record that is set or removed is a raise
   */
  default void limitChanged(
      ChangeNote note, @Nullable Limit before, Limit after, boolean isRaise) {}

  /**
   * @param next the record that is now in force
   */
  default void raiseExpired(Limit raise, @Nullable Limit next) {}

  default void dismissed(Dismissal dismissal) {}

  default void alert(LiquidityAlert alert) {}

  default void reject(Reject reject) {}

  default void ticksRead(int count) {}

  default void ticksIgnored(IgnoreReason reason, int count) {}

  /** An instrument record or a bar has been stored for a symbol that there is no room to follow. */
  default void recordSetAside() {}
}
