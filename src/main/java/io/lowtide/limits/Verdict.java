package io.lowtide.limits;

import io.lowtide.market.Estimate;
import io.lowtide.market.GivenValues;
import io.lowtide.market.ModelSettings;
import io.lowtide.risk.Exposure;
import io.lowtide.risk.Formulas;
import io.lowtide.risk.Portfolio;
import io.lowtide.risk.Valuation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules that decide a limit's state from a portfolio's figures and the data behind them. */
public final class Verdict {
  private Verdict() {}

  /**
   * @param previous null if there is no past
   * @param portfolio null if it has never had a position
   * @param value the limit's measure; NaN if unknown
   * @param loading something that the figure rests on is still arriving
   */
  static LimitState of(
      Limit limit,
      @Nullable LimitState previous,
      @Nullable Portfolio portfolio,
      double value,
      boolean loading,
      Formulas formulas) {
    boolean inBreach = previous == LimitState.BREACH;
    if (portfolio == null || loading || portfolio.isLoading()) {
      return inBreach ? LimitState.BREACH : LimitState.UNKNOWN;
    }
    ModelSettings model = formulas.model();
    LimitState state =
        LimitState.of(
            previous,
            value / limit.threshold(),
            isSound(limit, portfolio, model),
            GivenValues.or(limit.warnAt(), model.warnAt()),
            model.hysteresis());
    return state == LimitState.BREACH
            && !inBreach
            && restsOnAssumedSpread(limit, portfolio, formulas)
        ? LimitState.UNKNOWN
        : state;
  }

  private static boolean isSound(Limit limit, Portfolio portfolio, ModelSettings model) {
    Exposure capped = limit.symbol() == null ? null : portfolio.exposure(limit.symbol());
    return portfolio.isComplete()
        && portfolio.staleShare() <= model.staleTolerance()
        && (capped == null || !capped.stale());
  }

  private static boolean restsOnAssumedSpread(Limit limit, Portfolio portfolio, Formulas formulas) {
    List<Exposure> exposures = portfolio.exposures();
    if (exposures.stream().noneMatch(exposure -> exposure.estimate().spreadAssumed())) {
      return false;
    }
    List<Exposure> costless = exposures.stream().map(Verdict::withoutAssumedSpread).toList();
    return Valuation.measure(costless, limit.measure(), limit.symbol(), formulas)
        <= limit.threshold();
  }

  private static Exposure withoutAssumedSpread(Exposure exposure) {
    Estimate estimate = exposure.estimate();
    return estimate.spreadAssumed()
        ? exposure.withLiquidity(0, 0, estimate.dailyVolume())
        : exposure;
  }
}
