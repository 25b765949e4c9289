package io.lowtide.market;

import io.lowtide.math.GarchFit;
import io.lowtide.math.Rescaling;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The estimates that come from an instrument's history and record, and so change about once a day.
 * An unknown value is NaN. A value given on the instrument replaces the estimate.
 *
 * @param returns the last {@value #KEPT_RETURNS}
 * @param shortHistory too few returns, or all equal, to estimate from
 * @param variance of a daily return, weighted towards the newest; 0 with no returns
 * @param worstLoss the largest daily loss in history, as a positive log return
 * @param lastCloseTime the start of the day of {@code lastClose}
 * @param spreadSd of daily spreads; NaN with too few
 * @param volumeSd of the volumes behind {@code averageVolume}; 0 with too few
 * @param firstDay of history, which has a spread but no return
 * @param garchFailed GARCH-M is configured, but {@code variance} and the mean are not from it
 * @param shares its splits, past and announced; the rest is in the shares of its newest day
 * @param suspectedSplit history has a jump like a split, which no action explains
 * @param spreadFromBars stands in for the fallback spread; NaN unless that is configured
 * @param bestGain the largest daily gain in history
 * @param spanReturns over each {@link DateSpan} of the user's scenarios that its days reach, by
 *     name
 */
public record Profile(
    Instrument instrument,
    Returns returns,
    boolean shortHistory,
    double variance,
    double meanReturn,
    double worstLoss,
    double lastClose,
    long lastCloseTime,
    double lastSpread,
    double widestSpread,
    double spreadSd,
    double averageVolume,
    double volumeSd,
    Day firstDay,
    boolean garchFailed,
    Rescaling shares,
    boolean suspectedSplit,
    double spreadFromBars,
    double bestGain,
    Map<String, Double> spanReturns) {

  /** The returns behind volatility, correlation and the mean. */
  public static final int ESTIMATION_RETURNS = 250;

  static final int KEPT_RETURNS = 500;
  static final int LIQUIDITY_DAYS = 20;
  private static final int FEWEST_SPREADS = 5;

  /** Returns this close together differ only by the rounding of their closes. */
  private static final double EQUAL_RETURNS = 1e-13;

  public Profile {
    returns = returns.shared();
  }

  public static Profile of(Instrument instrument, History history, Settings settings) {
    return of(instrument, history, Rescaling.NONE, settings);
  }

  /**
   * @param allDays may reach back further than history, for the user's scenarios
   */
  public static Profile of(
      Instrument instrument, History allDays, Rescaling shares, Settings settings) {
    History history = allDays.recent();
    Session session = settings.sessionOf(instrument);
    GivenValues given = instrument.given();
    Returns all = history.returns(instrument).withVolatilities(settings.model().decay());
    double[] recent = all.last(ESTIMATION_RETURNS).values();
    double[] spreads = history.last(LIQUIDITY_DAYS, Day::spread);
    double[] volumes = history.last(LIQUIDITY_DAYS, Day::volume);
    double closeDate =
        lastOf(history.last(1, day -> Double.isNaN(day.close()) ? Double.NaN : day.date()));
    return new Profile(
        instrument,
        all.last(KEPT_RETURNS),
        recent.length < settings.model().minHistory()
            || StatUtils.max(recent) - StatUtils.min(recent) < EQUAL_RETURNS,
        weightedVariance(recent, settings.model().decay()),
        GivenValues.or(given.expectedReturn(), StatUtils.mean(recent)),
        -StatUtils.min(all.values()),
        lastOf(history.last(1, Day::close)),
        Double.isNaN(closeDate) ? Nanos.NONE : session.startOf((int) closeDate),
        lastOf(spreads),
        StatUtils.max(history.last(History.MAX_DAYS, Day::spread)),
        spreads.length < FEWEST_SPREADS ? Double.NaN : Math.sqrt(StatUtils.variance(spreads)),
        GivenValues.or(given.dailyVolume(), StatUtils.mean(volumes)),
        volumes.length < 2 ? 0 : Math.sqrt(StatUtils.variance(volumes)),
        history.days().isEmpty()
            ? new Day(0, Double.NaN, Double.NaN, Double.NaN)
            : history.days().get(0),
        settings.model().volatility() == VolatilityModel.GARCH_M,
        shares,
        canSplit(instrument) && history.unexplainedSplit(shares, session).isPresent(),
        settings.model().spreadsFromBars() ? history.spreadFromBars() : Double.NaN,
        StatUtils.max(all.values()),
        allDays.spanReturns(settings.model().spans(), instrument));
  }

  /** A premium or a yield often halves or doubles, and a bond is never split. */
  private static boolean canSplit(Instrument instrument) {
    return !(instrument.isYield()
        || instrument.terms() instanceof ProductTerms.Option
        || instrument.terms() instanceof ProductTerms.Bond);
  }

  /** An instrument of which nothing is known. */
  public static Profile blank(String symbol, Settings settings) {
    return of(Instrument.plain(symbol), new History(List.of()), settings);
  }

  /** This profile with the fit's forecasts as the variance and the mean. */
  public Profile with(GarchFit fit) {
    return new Profile(
        instrument,
        returns,
        shortHistory,
        fit.nextVariance(),
        GivenValues.or(instrument.given().expectedReturn(), fit.nextMean()),
        worstLoss,
        lastClose,
        lastCloseTime,
        lastSpread,
        widestSpread,
        spreadSd,
        averageVolume,
        volumeSd,
        firstDay,
        false,
        shares,
        suspectedSplit,
        spreadFromBars,
        bestGain,
        spanReturns);
  }

  /**
   * This exchange rate's profile as that of a currency.
   *
   * @param directPair the name of the pair that gives the currency's value in the base
   */
  public Profile ofCurrency(String code, String directPair) {
    boolean direct = symbol().equals(directPair);
    double sign = direct ? 1 : -1;
    GivenValues given = instrument.given();
    Map<String, Double> overSpans = new TreeMap<>(spanReturns);
    overSpans.replaceAll((span, value) -> sign * value);
    return new Profile(
        new Instrument(
            directPair,
            null,
            code,
            1,
            instrument.session(),
            instrument.staleAfter(),
            new GivenValues(
                given.volatility(),
                given.severeVolatility(),
                given.spread(),
                given.spreadVolatility(),
                given.dailyVolume(),
                given.liquidationDays(),
                sign * given.expectedReturn(),
                sign * given.beta())),
        direct ? returns : returns.inverse(),
        shortHistory,
        variance,
        sign * meanReturn,
        direct ? worstLoss : bestGain,
        direct ? lastClose : 1 / lastClose,
        lastCloseTime,
        lastSpread,
        widestSpread,
        spreadSd,
        averageVolume,
        volumeSd,
        firstDay,
        garchFailed,
        shares,
        suspectedSplit,
        spreadFromBars,
        direct ? bestGain : worstLoss,
        overSpans);
  }

  /** The return from the last close to a price; NaN if either is missing. */
  public double returnTo(double price) {
    return instrument.isYield() ? (price - lastClose) / 100 : Math.log(price / lastClose);
  }

  /** The weighted variance once the move to a price is counted, which cannot lower it. */
  public double varianceAt(double price, double decay) {
    double move = returnTo(price);
    return Double.isNaN(move)
        ? variance
        : Math.max(variance, decay * variance + (1 - decay) * move * move);
  }

  /** Whether history, or today's price, has a jump like a split that no action explains. */
  public boolean suspectsSplit(Estimate now) {
    return suspectedSplit || jumpsAsAtASplit(now.price(), now.time());
  }

  /** Whether a price has jumped from the last close as at a split, with no action to explain it. */
  public boolean jumpsAsAtASplit(double price, long time) {
    return PriceJump.isLarge(lastClose, price)
        && canSplit(instrument)
        && Split.isShapedLikeOne(Math.log(price / lastClose))
        && !isDeclaredReal(shares, lastCloseTime, time);
  }

  /** The volatility that goes with a variance, which a short history cannot show to be low. */
  public double volatilityAt(double dailyVariance, ModelSettings model) {
    double volatility = Math.sqrt(dailyVariance);
    return shortHistory ? Math.max(volatility, model.fallbackVolatility()) : volatility;
  }

  static boolean isDeclaredReal(Rescaling shares, long from, long to) {
    return shares.passed(from) < shares.passed(to) && shares.factor(from, to) == 1;
  }

  public String symbol() {
    return instrument.symbol();
  }

  private static double weightedVariance(double[] returns, double decay) {
    double sum = 0;
    double weights = 0;
    for (double value : returns) {
      sum = decay * sum + value * value;
      weights = decay * weights + 1;
    }
    return returns.length == 0 ? 0 : sum / weights;
  }

  private static double lastOf(double[] values) {
    return values.length == 0 ? Double.NaN : values[values.length - 1];
  }
}
