package io.lowtide.products;

import io.lowtide.doubts.Doubt;
import io.lowtide.market.Estimate;
import io.lowtide.market.Instrument;
import io.lowtide.market.OptionPriceTime;
import io.lowtide.market.ProductTerms;
import io.lowtide.market.Profile;
import io.lowtide.market.Returns;
import io.lowtide.market.Settings;
import io.lowtide.math.BlackScholes;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;

/**
 * A European option. Its volatility is implied by its own last price, and its premium then follows
 * the underlying.
 *
 * @param factor its underlying; or what that is a future on, if the future has no history
 */
record OptionPricer(
    ProductTerms.Option terms, String factor, double dividendYield, Settings settings)
    implements Pricer {
  private static final double DAYS_A_YEAR = 365;
  private static final double LEAST_DAYS = 0.5;

  static Product of(
      Instrument instrument,
      ProductTerms.Option terms,
      Function<String, Profile> profiles,
      Settings settings) {
    if (terms.references().contains(instrument.symbol())) {
      return new NotModelled("its terms name itself as its underlying or its volatilityIndex");
    }
    Profile underlying = profiles.apply(terms.underlying());
    Profile factor = underlying;
    double dividendYield = terms.dividendYield();
    if (underlying.instrument().terms() instanceof ProductTerms.Future future) {
      dividendYield = settings.model().riskFreeRate();
      if (future.underlying() != null && Double.isNaN(underlying.lastClose())) {
        factor = profiles.apply(future.underlying());
      }
    }
    String fault = Underlyings.whyNoFactor(factor.instrument());
    if (fault == null) {
      fault = Underlyings.whyNoPrice(instrument, underlying.instrument(), settings);
    }
    return fault != null
        ? new NotModelled(fault)
        : new OptionPricer(terms, factor.symbol(), dividendYield, settings);
  }

  @Override
  public List<Leg> legs() {
    Leg price = new Leg(Leg.Role.PRICE, factor);
    String index = terms.volatilityIndex();
    return index == null ? List.of(price) : List.of(price, new Leg(Leg.Role.VOLATILITY, index));
  }

  @Override
  public List<String> alsoReads() {
    return factor.equals(terms.underlying()) ? List.of() : List.of(terms.underlying());
  }

  @Override
  public void price(Factor own, Factor[] factors, Moves moves, UnitValue out) {
    Factor last = factors[factors.length - 1];
    boolean futureHasPrice =
        !factor.equals(terms.underlying()) && !Double.isNaN(last.estimate().price());
    Factor underlying = futureHasPrice ? last : factors[0];
    double quoted = own.estimate().price();
    if (Double.isNaN(underlying.estimate().price())) {
      out.setNone(quoted, Doubt.NO_PRICE, "");
      return;
    }
    int date = underlying.priceDate(settings);
    if (date > terms.expiry()) {
      out.setNone(quoted, Doubt.EXPIRED, "it expired on " + LocalDate.ofEpochDay(terms.expiry()));
      return;
    }
    OptionPriceTime ticked = own.estimate().optionPriceTime();
    double implied = ticked == null ? Double.NaN : ticked.heldVolatility();
    if (Double.isNaN(implied) && !Double.isNaN(quoted)) {
      implied = impliedVolatility(own, underlying, date);
    }
    double volatility = Double.isNaN(implied) ? terms.impliedVolatility() : implied;
    if (Double.isNaN(volatility)) {
      out.setNone(
          quoted,
          Doubt.NO_VOLATILITY,
          Double.isNaN(quoted)
              ? "it has no price and no impliedVolatility"
              : "its price is below its intrinsic value, or above what any volatility gives");
      return;
    }
    BlackScholes model = modelOn(date);
    double spot = underlying.estimate().price() * Moves.ratio(moves.price());
    volatility *= Moves.ratio(moves.volatility());
    OptionValue value =
        new OptionValue(
            model,
            spot,
            volatility,
            model.premium(spot, volatility),
            Double.isNaN(implied) && !Double.isNaN(quoted));
    out.set(value.premium(), value.premium());
    out.exposure = value.delta() * spot;
    out.repricing = value;
    out.setLeg(0, out.exposure);
    if (terms.volatilityIndex() != null) {
      out.setLeg(1, value.vega() * volatility);
    }
  }

  /** At the underlying's price when the option's own was set. */
  private double impliedVolatility(Factor own, Factor underlying, int underlyingDate) {
    Estimate estimate = own.estimate();
    OptionPriceTime ticked = estimate.optionPriceTime();
    int date =
        Math.min(
            underlyingDate,
            settings
                .sessionOf(own.profile().instrument())
                .dateOf(ticked == null ? own.profile().lastCloseTime() : ticked.time()));
    double spot = ticked == null ? Double.NaN : ticked.underlyingPrice();
    if (Double.isNaN(spot)) {
      spot = date == underlyingDate ? underlying.estimate().price() : closeOn(date, underlying);
    }
    return modelOn(date).impliedVolatility(spot, estimate.price());
  }

  /** Worked back from the last close, so that a dividend since then does not count as a move. */
  private static double closeOn(int date, Factor underlying) {
    Returns returns = underlying.profile().returns();
    double since = 0;
    for (int k = returns.size() - 1; k >= 0 && returns.dates()[k] > date; k--) {
      since += returns.values()[k];
    }
    double close = underlying.profile().lastClose() / Math.exp(since);
    return Double.isNaN(close) ? underlying.estimate().price() : close;
  }

  private BlackScholes modelOn(int date) {
    return new BlackScholes(
        terms.isCall(),
        terms.strike(),
        Math.max(LEAST_DAYS, terms.expiry() - date) / DAYS_A_YEAR,
        settings.model().riskFreeRate(),
        dividendYield);
  }
}
