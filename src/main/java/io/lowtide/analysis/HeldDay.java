package io.lowtide.analysis;

import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.Holding;
import io.lowtide.market.ModelSettings;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.math.TailForecast;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.products.Exposure;
import io.lowtide.products.Factor;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One day of the running backtest: what the holdings at one day's end were forecast to lose, and
 * what they had lost by the next day's end, whatever was traded meanwhile.
 *
 * @param loss a gain is negative; NaN if it is untested
 * @param liquidationLoss the loss, and half of the closing spread on the closing value
 * @param forecasts of each of {@link #MEASURES}; NaN where there was none
 * @param untested why the day does not count; null if it does
 */
public record HeldDay(
    int date,
    double loss,
    double liquidationLoss,
    Map<Measure, Double> forecasts,
    @Nullable String untested) {

  public static final List<Measure> MEASURES =
      List.of(Measure.VAR, Measure.HISTORICAL_VAR, Measure.OAMLR);

  /** The most days that are scored: those of a Basel zone. */
  public static final int DAYS = Backtest.YEAR;

  /** Only expected shortfall is scored by its tail. */
  private static final TailForecast NO_TAIL = new TailForecast(new double[0], 0, 0.5);

  public static HeldDay untested(int date, String reason) {
    return new HeldDay(date, Double.NaN, Double.NaN, Map.of(), reason);
  }

  /** Empty if the portfolio held nothing, or nothing that it held had a new price. */
  public static Optional<HeldDay> of(
      String name, int date, MarketState evening, MarketState close, Settings settings) {
    List<Holding> held =
        evening.holdingsOf(name).stream()
            .map(
                it ->
                    new Holding(
                        it.book(),
                        it.symbol(),
                        it.quantity(),
                        it.time(),
                        it.heldSince(),
                        it.excluded()))
            .toList();
    Portfolio before = evening.restore(name, settings).get(name);
    Portfolio after = close.withHoldings(held).restore(name, settings).get(name);
    if (before == null || after == null || !hasNewPrice(before, after)) {
      return Optional.empty();
    }
    Map<Measure, Double> forecasts = new EnumMap<>(Measure.class);
    MEASURES.forEach(measure -> forecasts.put(measure, before.measure(measure, null)));
    double loss = -after.measure(Measure.DAY_PNL, null);
    int doubts = before.blindingDoubts(null) | after.blindingDoubts(null);
    String untested =
        doubts != 0
            ? "data in doubt: " + Doubt.in(doubts)
            : Double.isNaN(loss)
                ? "a position had no previous close"
                : hasCloseBetween(after, evening.date(), close.date())
                    ? "the day before it is not stored"
                    : null;
    if (untested != null) {
      return Optional.of(new HeldDay(date, Double.NaN, Double.NaN, forecasts, untested));
    }
    double cost =
        after.exposures().stream()
            .mapToDouble(each -> Math.abs(each.value()) * each.estimate().spread() / 2)
            .sum();
    return Optional.of(new HeldDay(date, loss, loss + cost, forecasts, null));
  }

  private static boolean hasNewPrice(Portfolio before, Portfolio after) {
    return newestPrice(after) > newestPrice(before) || !after.isComplete();
  }

  private static long newestPrice(Portfolio portfolio) {
    return factorsOf(portfolio).mapToLong(it -> it.estimate().time()).max().orElse(Nanos.NONE);
  }

  /** The day's loss counts from the last close, which must be the one that the forecast had. */
  private static boolean hasCloseBetween(Portfolio portfolio, int first, int last) {
    return factorsOf(portfolio)
        .flatMapToInt(factor -> Arrays.stream(factor.profile().returns().dates()))
        .anyMatch(date -> first < date && date < last);
  }

  private static Stream<Factor> factorsOf(Portfolio portfolio) {
    return portfolio.exposures().stream()
        .map(Exposure::pricing)
        .flatMap(
            pricing ->
                Stream.concat(
                    Stream.of(pricing.own()),
                    IntStream.range(0, pricing.legCount()).mapToObj(pricing::factor)));
  }

  public double forecast(Measure measure) {
    return forecasts.getOrDefault(measure, Double.NaN);
  }

  public double lossFor(Measure measure) {
    return Backtest.paysSpread(measure) ? liquidationLoss : loss;
  }

  /**
   * Over the days that were tested.
   *
   * @param days oldest first
   */
  public static BacktestScore score(Measure measure, List<HeldDay> days, ModelSettings model) {
    return BacktestScore.of(
        measure,
        days.stream()
            .filter(day -> day.untested == null)
            .map(
                day ->
                    new Backtest.Outcome(
                        day.date,
                        day.loss,
                        day.liquidationLoss,
                        Double.NaN,
                        day.forecasts,
                        NO_TAIL))
            .toList(),
        model);
  }
}
