package io.lowtide.limits;

import io.lowtide.doubts.Doubt;
import io.lowtide.market.Estimate;
import io.lowtide.market.GivenValues;
import io.lowtide.market.ModelSettings;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.products.Exposure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state that a portfolio's figures, and the data behind them, give one limit on one slice.
 *
 * @param doubts those that keep it from being {@code OK} or {@code WARNING}, as {@link Doubt#bit}s
 */
public record LimitEvaluation(LimitState state, LimitReading reading, int doubts) {
  private static final Figure NAV = Figure.of(Measure.NAV);

  /**
   * How a limit would stand, with no event and no memory of it: once, or once for each slice.
   *
   * @param previous the state of the limit on a slice; null if it has no past
   */
  public static List<LimitStatus> statuses(
      Limit limit,
      Function<Limit, @Nullable LimitState> previous,
      Portfolios portfolios,
      Awaited awaited) {
    Portfolio portfolio = portfolios.get(limit.portfolio());
    List<LimitStatus> statuses = new ArrayList<>();
    for (String slice :
        LimitReading.slicesOf(limit, portfolio == null ? null : portfolio.valued())) {
      Limit part = limit.onSlice(slice);
      statuses.add(
          of(part, previous.apply(part), portfolio, portfolios, awaited).status(part, portfolio));
    }
    return statuses;
  }

  /** With no incident. */
  public LimitStatus status(Limit limit, @Nullable Portfolio portfolio) {
    boolean excluded = portfolio != null && portfolio.hasHoldingsExcluded();
    return new LimitStatus(limit, state, reading, null, Peak.NONE, Doubt.in(doubts), excluded);
  }

  /** Whether a decision may rest on its figure. */
  public boolean isTrusted() {
    return doubts == 0 && !Double.isNaN(reading.utilisation());
  }

  /**
   * As a report has it, which takes every print at its word.
   *
   * @param limit as it stands on one portfolio and slice
   * @param previous null if there is no past
   * @param portfolio null if it has never had a position
   */
  public static LimitEvaluation of(
      Limit limit,
      @Nullable LimitState previous,
      @Nullable Portfolio portfolio,
      Portfolios portfolios,
      Awaited awaited) {
    LimitReading reading = LimitReading.of(limit, portfolio == null ? null : portfolio.valued());
    int doubts = reading.doubts() | doubtsOf(limit, portfolio, portfolios, awaited);
    boolean inBreach = previous == LimitState.BREACH;
    if (portfolio == null || awaited.holdsBackBreach() || Doubt.HISTORY_LOADING.isIn(doubts)) {
      return new LimitEvaluation(
          inBreach ? LimitState.BREACH : LimitState.UNKNOWN, reading, doubts);
    }
    ModelSettings model = portfolios.formulas().model();
    LimitState state = stateAt(reading.utilisation(), reading, limit, previous, doubts == 0, model);
    if (state == LimitState.BREACH) {
      boolean assumed = !inBreach && restsOnAssumedSpread(limit, portfolio);
      return new LimitEvaluation(assumed ? LimitState.UNKNOWN : state, reading, doubts);
    }
    if (state != LimitState.UNKNOWN && !(reading.withUnclassified() <= reading.utilisation())) {
      // With no past: a state that only hysteresis holds is not one that they would bring about.
      LimitState with = stateAt(reading.withUnclassified(), reading, limit, null, true, model);
      if (with != state && with != LimitState.OK) {
        return new LimitEvaluation(LimitState.UNKNOWN, reading, Doubt.UNCLASSIFIED.bit());
      }
    }
    return new LimitEvaluation(state, reading, doubts);
  }

  /** As a running engine has it, where one print opens no incident and closes none. */
  public static LimitEvaluation live(
      Limit limit,
      @Nullable LimitState previous,
      @Nullable Portfolio portfolio,
      Portfolios portfolios,
      Awaited awaited) {
    LimitEvaluation plain = of(limit, previous, portfolio, portfolios, awaited);
    if (portfolio == null
        || !restsOnLonePrint(
            limit, previous, plain.state, portfolio, portfolios.formulas().model())) {
      return plain;
    }
    return new LimitEvaluation(
        previous == LimitState.BREACH ? LimitState.BREACH : LimitState.UNKNOWN,
        plain.reading,
        plain.doubts | Doubt.UNCONFIRMED_PRICE.bit());
  }

  private static int doubtsOf(
      Limit limit, @Nullable Portfolio portfolio, Portfolios portfolios, Awaited awaited) {
    String symbol = limit.symbol();
    boolean unknownSymbol =
        symbol != null
            && !portfolios.knows(symbol)
            && (portfolio == null || !portfolio.holds(symbol));
    boolean noNav =
        portfolio != null
            && limit.rule().needsNav()
            && portfolio.isComplete()
            && Double.isNaN(portfolio.valued().measure(NAV));
    return awaited.doubts()
        | Doubt.UNKNOWN_SYMBOL.bitIf(unknownSymbol)
        | Doubt.NO_NAV.bitIf(noNav)
        | (portfolio == null ? 0 : portfolio.blindingDoubts(symbol));
  }

  private static LimitState stateAt(
      double utilisation,
      LimitReading reading,
      Limit limit,
      @Nullable LimitState previous,
      boolean sound,
      ModelSettings model) {
    // A share that is whole can rise no further, so hysteresis would keep its breach for ever.
    boolean atBest =
        limit.rule().bound() == Bound.LOWER && limit.measure().isShare() && reading.value() == 1;
    return LimitState.of(
        atBest && sound ? null : previous,
        utilisation,
        sound,
        GivenValues.or(limit.warnAt(), model.warnAt()),
        model.hysteresis());
  }

  /** However small the position, the prices from before the jump must agree. */
  private static boolean restsOnLonePrint(
      Limit limit,
      @Nullable LimitState previous,
      LimitState next,
      Portfolio portfolio,
      ModelSettings model) {
    boolean inBreach = previous == LimitState.BREACH;
    if (inBreach == (next == LimitState.BREACH)
        || !Doubt.UNCONFIRMED_PRICE.isIn(portfolio.doubts())) {
      return false;
    }
    LimitReading confirmed =
        LimitReading.of(
            limit,
            portfolio.valuedWith(
                each -> inBreach ? each.confirmed() : withoutAssumedSpread(each.confirmed())));
    LimitState before = stateAt(confirmed.utilisation(), confirmed, limit, previous, true, model);
    return (before == LimitState.BREACH) != (next == LimitState.BREACH);
  }

  private static boolean restsOnAssumedSpread(Limit limit, Portfolio portfolio) {
    return limit.measure().restsOnLiquidity()
        && portfolio.exposures().stream().anyMatch(each -> each.estimate().spreadAssumed())
        && LimitReading.of(limit, portfolio.valuedWith(LimitEvaluation::withoutAssumedSpread))
                .utilisation()
            <= 1;
  }

  private static Exposure withoutAssumedSpread(Exposure exposure) {
    Estimate estimate = exposure.estimate();
    return estimate.spreadAssumed()
        ? exposure.withLiquidity(0, 0, estimate.dailyVolume())
        : exposure;
  }
}
