package io.lowtide.engine.history;

import io.lowtide.doubts.OpenDoubt;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Nanos;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.portfolio.MarketState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a report says of one portfolio at a stored time, and the state behind it.
 *
 * @param risk null if it has only limits
 * @param inDoubt as a minute would be
 */
public record StoredPortfolio(
    String portfolio,
    When when,
    @Nullable PortfolioRisk risk,
    boolean inDoubt,
    List<LimitStatus> limits,
    List<OpenDoubt> doubts,
    MarketState state) {
  public enum Occasion {
    DAY_END,
    INCIDENT,
    /** Its first whole figures. */
    START
  }

  /**
   * @param time of the newest input
   * @param incidentTime of the newest incident that it is for; {@link Nanos#NONE} on another
   *     occasion
   */
  public record When(Occasion occasion, long time, int date, long incidentTime) {}
}
