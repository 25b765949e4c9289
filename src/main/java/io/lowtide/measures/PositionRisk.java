package io.lowtide.measures;

import io.lowtide.doubts.Doubt;
import io.lowtide.market.Estimate;
import io.lowtide.market.ModelSettings;
import io.lowtide.market.ProductTerms;
import io.lowtide.market.Profile;
import io.lowtide.products.OptionValue;
import io.lowtide.products.Pricing;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** One position's figures within its portfolio, and what a reader should know of their data. */
@SuppressWarnings("EnumOrdinal") // The figures are never stored or sent in this order.
public final class PositionRisk {
  /** By a measure's ordinal, its place among a position's figures; -1 if it has none. */
  private static final int[] PLACES =
      Arrays.stream(Measure.values()).mapToInt(Measure.OF_POSITION::indexOf).toArray();

  private final String symbol;
  private final String key;
  private final ProductTerms terms;
  private final Set<Flag> flags = EnumSet.noneOf(Flag.class);

  /** A map would box a dozen figures for every position published. */
  private final double[] figures = new double[Measure.OF_POSITION.size()];

  PositionRisk(ValuedPosition position, PortfolioSums sums, ModelSettings model) {
    Pricing pricing = position.exposure().pricing();
    symbol = pricing.own().symbol();
    key = sums.facts().keyOf(symbol, position.quantity());
    terms = pricing.own().profile().instrument().terms();
    for (int place = 0; place < figures.length; place++) {
      figures[place] = Measure.OF_POSITION.get(place).of(position, sums);
    }
    flags.addAll(Flag.of(Doubt.in(pricing.doubts())));
    if (position.isPriced()) {
      flagEstimates(position, pricing, model);
      flag(Flag.PNL_ESTIMATED, position.isDayGainEstimated(sums.facts().day()));
    }
  }

  private void flagEstimates(ValuedPosition position, Pricing pricing, ModelSettings model) {
    for (int leg = 0; leg < pricing.legCount(); leg++) {
      Profile factor = pricing.factor(leg).profile();
      boolean estimated = Double.isNaN(factor.instrument().given().volatility());
      flag(Flag.SHORT_HISTORY, estimated && factor.shortHistory());
      flag(Flag.GARCH_FALLBACK, estimated && factor.garchFailed());
    }
    flag(Flag.FEW_SCENARIOS, !pricing.hasScenarios());
    flag(
        Flag.VOLATILITY_HELD,
        terms instanceof ProductTerms.Option option && option.volatilityIndex() == null);
    flag(
        Flag.PREMIUM_UNUSED,
        pricing.repricing() instanceof OptionValue option && option.ownPriceUnused());
    Profile profile = pricing.own().profile();
    Estimate estimate = pricing.own().estimate();
    flag(Flag.SPREAD_ESTIMATED, estimate.spreadAssumed());
    flag(
        Flag.SPREAD_FROM_BARS, estimate.spreadAssumed() && !Double.isNaN(profile.spreadFromBars()));
    flag(Flag.SUSPECTED_SPLIT, profile.suspectsSplit(estimate));
    if (Double.isNaN(pricing.givenDays())) {
      boolean noVolume = Double.isNaN(estimate.dailyVolume());
      flag(Flag.NO_VOLUME, noVolume);
      flag(Flag.HORIZON_CAPPED, !noVolume && position.liquidationDays() == model.maxDays());
    }
  }

  private void flag(Flag flag, boolean holds) {
    if (holds) {
      flags.add(flag);
    }
  }

  public String symbol() {
    return symbol;
  }

  /** Its name within its portfolio: see {@link PortfolioFacts#keyOf}. */
  public String key() {
    return key;
  }

  public ProductTerms terms() {
    return terms;
  }

  public Set<Flag> flags() {
    return flags;
  }

  /** NaN if it cannot be computed. */
  public double get(Measure measure) {
    int place = PLACES[measure.ordinal()];
    return place < 0 ? Double.NaN : figures[place];
  }

  /** Its part of the portfolio's OAMLR, which is negative for a hedge. */
  public double contribution() {
    return get(Measure.CONTRIBUTION);
  }
}
