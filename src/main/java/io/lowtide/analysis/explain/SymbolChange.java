package io.lowtide.analysis.explain;

import static io.lowtide.analysis.explain.Step.CORRELATIONS;
import static io.lowtide.analysis.explain.Step.HOLDINGS;
import static io.lowtide.analysis.explain.Step.SPREADS;
import static io.lowtide.analysis.explain.Step.VOLATILITIES;
import static io.lowtide.analysis.explain.Step.VOLUMES;

import io.lowtide.ledger.DayFills;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Estimate;
import io.lowtide.market.GivenValues;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.OptionPriceTime;
import io.lowtide.market.Profile;
import io.lowtide.market.Returns;
import io.lowtide.math.Rescaling;
import java.util.Arrays;

/**
 * One symbol's market at both ends, and the step in which each of its fields moves. A field that
 * names no step moves in the last.
 *
 * @param priceStep that of prices, or for a currency pair that of exchange rates
 * @param inUse the portfolio was valued from it at the start
 * @param movesHistory false if its returns wait for the last step
 */
record SymbolChange(Side from, Side to, Step priceStep, boolean inUse, boolean movesHistory) {
  /**
   * @param known the market had a tick, a bar or a record of it
   * @param impliedVolatility NaN unless it is an option with a value
   */
  record Side(Profile profile, Estimate estimate, boolean known, double impliedVolatility) {}

  String symbol() {
    return to.profile.symbol();
  }

  /** A symbol with no earlier market is taken as it is at the end: when bought, or first priced. */
  private boolean isTakenWhole(Step step) {
    boolean firstPrice = Double.isNaN(from.estimate.price()) && !Double.isNaN(to.estimate.price());
    return inUse ? firstPrice && step.includes(priceStep) : firstPrice || !from.known;
  }

  /** How many later shares an earlier share is. */
  private double splitRatio() {
    long earlier = from.estimate.time();
    long later = to.estimate.time();
    return earlier == Nanos.NONE || later == Nanos.NONE
        ? 1
        : to.profile.shares().factor(earlier, later);
  }

  boolean entersWithHoldings() {
    return isTakenWhole(HOLDINGS) && !Double.isNaN(to.estimate.price());
  }

  boolean isSplit() {
    return splitRatio() != 1;
  }

  Holding inEarlierShares(Holding later) {
    long time = from.estimate.time();
    Rescaling shares = to.profile.shares();
    if (time == Nanos.NONE || shares.steps().isEmpty() || isTakenWhole(HOLDINGS)) {
      return later;
    }
    double ratio = shares.factor(later.time(), time);
    DayFills fills = later.fills();
    return new Holding(
        later.book(),
        later.symbol(),
        later.quantity() * ratio,
        time,
        later.heldSince(),
        later.excluded(),
        new DayFills(fills.date(), fills.quantity() * ratio, fills.cost(), fills.unpriced()));
  }

  Estimate estimateAfter(Step step) {
    Estimate earlier = isTakenWhole(step) ? to.estimate : from.estimate;
    Estimate later = to.known ? to.estimate : earlier;
    double ratio = isTakenWhole(step) ? 1 : splitRatio();
    Estimate mixed =
        earlier
            .withPrice(
                step.pick(priceStep, earlier.price(), later.price() * ratio),
                step.pick(VOLATILITIES, earlier, later).volatility())
            .withLiquidity(
                step.pick(SPREADS, earlier, later).spread(),
                step.pick(SPREADS, earlier, later).spreadVolatility(),
                step.pick(VOLUMES, earlier.dailyVolume(), later.dailyVolume() / ratio));
    double implied = impliedVolatilityAfter(step);
    return Double.isNaN(implied)
        ? mixed
        : mixed.with(new OptionPriceTime(mixed.time(), Double.NaN, implied));
  }

  /** An option follows its underlying in the step of prices, and its own quote in the next. */
  private double impliedVolatilityAfter(Step step) {
    if (step.includes(VOLATILITIES)) {
      return GivenValues.or(to.impliedVolatility, from.impliedVolatility);
    }
    return inUse && !step.includes(priceStep)
        ? from.impliedVolatility
        : GivenValues.or(from.impliedVolatility, to.impliedVolatility);
  }

  Profile profileAfter(Step step) {
    if (isTakenWhole(step) || !to.known) {
      return to.known ? to.profile : from.profile;
    }
    Profile earlier = from.profile;
    Profile volatilities = step.pick(VOLATILITIES, earlier, to.profile);
    Profile history = movesHistory ? step.pick(CORRELATIONS, earlier, to.profile) : earlier;
    Profile spreads = step.pick(SPREADS, earlier, to.profile);
    Profile volumes = step.pick(VOLUMES, earlier, to.profile);
    double ratio = step.pick(VOLUMES, 1.0, splitRatio());
    return new Profile(
        instrumentAfter(step),
        movesHistory && step.includes(CORRELATIONS) ? returnsAfter(step) : earlier.returns(),
        history.shortHistory(),
        volatilities.variance(),
        earlier.meanReturn(),
        volatilities.worstLoss(),
        earlier.lastClose(),
        earlier.lastCloseTime(),
        spreads.lastSpread(),
        spreads.widestSpread(),
        spreads.spreadSd(),
        volumes.averageVolume() / ratio,
        volumes.volumeSd() / ratio,
        movesHistory ? spreads.firstDay() : earlier.firstDay(),
        earlier.garchFailed(),
        earlier.shares(),
        earlier.suspectedSplit(),
        spreads.spreadFromBars(),
        volatilities.bestGain(),
        history.spanReturns());
  }

  private Instrument instrumentAfter(Step step) {
    Instrument terms = from.profile.instrument();
    GivenValues earlier = terms.given();
    GivenValues later = to.profile.instrument().given();
    return new Instrument(
        terms.symbol(),
        terms.name(),
        terms.currency(),
        terms.multiplier(),
        terms.session(),
        terms.staleAfter(),
        new GivenValues(
            step.pick(VOLATILITIES, earlier, later).volatility(),
            step.pick(VOLATILITIES, earlier, later).severeVolatility(),
            earlier.spread(),
            earlier.spreadVolatility(),
            earlier.dailyVolume(),
            step.pick(VOLUMES, earlier, later).liquidationDays(),
            earlier.expectedReturn(),
            step.pick(CORRELATIONS, earlier, later).beta()),
        terms.terms(),
        terms.provisional(),
        terms.attributes());
  }

  /**
   * The later returns. A date that both ends have keeps its spread and volume until their steps.
   */
  private Returns returnsAfter(Step step) {
    Returns earlier = from.profile.returns();
    Returns later = to.profile.returns();
    double ratio = splitRatio();
    double[] spreads = later.spreads().clone();
    double[] volumes = Arrays.stream(later.previousVolumes()).map(each -> each / ratio).toArray();
    for (int k = 0; k < later.size() && !step.includes(VOLUMES); k++) {
      int same = Arrays.binarySearch(earlier.dates(), later.dates()[k]);
      if (same >= 0) {
        spreads[k] = step.includes(SPREADS) ? spreads[k] : earlier.spreads()[same];
        volumes[k] = earlier.previousVolumes()[same];
      }
    }
    return new Returns(later.dates(), later.values(), spreads, volumes, later.volatilities());
  }
}
