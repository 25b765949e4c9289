package io.lowtide.analysis.explain;

import io.lowtide.doubts.Doubt;
import io.lowtide.market.Instrument;
import io.lowtide.market.Settings;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.Slice;
import io.lowtide.measures.Slicing;
import io.lowtide.measures.ValuedPortfolio;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.products.Factor;
import io.lowtide.products.OptionValue;
import io.lowtide.products.Pricing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The subject's figure in one state, and each position's part in it. */
final class Reading {
  private static final Slicing BY_SYMBOL = new Slicing(List.of(), Instrument.SYMBOL);
  private static final int MOST_NAMED = 10;

  private final Subject subject;
  private final MarketState state;
  private final Portfolios portfolios;
  private final @Nullable Portfolio portfolio;
  private final ValuedPortfolio<?> valued;
  private final double value;

  Reading(Subject subject, MarketState state, Settings settings) {
    this.subject = subject;
    this.state = state;
    portfolios = state.restore(subject.portfolio(), settings);
    portfolio = portfolios.get(subject.portfolio());
    valued =
        portfolio == null
            ? new ValuedPortfolio<>(portfolios.formulas())
            : portfolio.valuedWith(UnaryOperator.identity());
    value = exists() ? subject.valueIn(valued) : Double.NaN;
  }

  Subject subject() {
    return subject;
  }

  MarketState state() {
    return state;
  }

  Portfolios portfolios() {
    return portfolios;
  }

  boolean exists() {
    return portfolio != null;
  }

  /** From whose start its gain is counted; {@link Integer#MAX_VALUE} if it has none. */
  int day() {
    return valued.sums().facts().day();
  }

  double value() {
    return value;
  }

  /** Of the positions that count in the figure. */
  List<String> symbols() {
    String base = portfolios.formulas().currency();
    return valued.slices(BY_SYMBOL).keySet().stream()
        .filter(symbol -> subject.covers(pricing(symbol).own().profile().instrument(), base))
        .toList();
  }

  /** A position's contribution where the figure has such, and else its figure alone. */
  double part(String symbol) {
    Measure measure = subject.figure().measure();
    if (!subject.isWhole() || isLeftOut(symbol)) {
      return alone(symbol);
    }
    double lvar = sum(Measure.CONTRIBUTION, symbol) - sum(Measure.TRANSACTION_COST, symbol);
    return switch (measure) {
      case OAMLR -> sum(Measure.CONTRIBUTION, symbol);
      case LVAR -> lvar;
      case ECONOMIC_CAPITAL -> portfolios.formulas().economicCapital(lvar);
      default -> alone(symbol);
    };
  }

  /** The figure of a portfolio that held only this position. */
  double alone(String symbol) {
    Slice own = valued.slices(BY_SYMBOL).get(symbol);
    if (own == null || isLeftOut(symbol)) {
      return 0;
    }
    if (subject.figure().measure() == Measure.NAV) {
      boolean summed = Double.isNaN(valued.sums().facts().statedNav());
      return summed && pricing(symbol).isPaidFor() ? sum(Measure.MARKET_VALUE, symbol) : 0;
    }
    return own.measure(subject.figure(), Double::sum);
  }

  /** A position with no value is no part of its portfolio's figures. */
  private boolean isLeftOut(String symbol) {
    return subject.figure().measure().ofPortfolio() && Double.isNaN(pricing(symbol).value(1));
  }

  /** What a step moves, as it is for one position; NaN where that is not one number. */
  double input(Step step, String symbol) {
    Pricing pricing = pricing(symbol);
    Factor currency = pricing.currency();
    return switch (step) {
      case HOLDINGS -> sum(Measure.QUANTITY, symbol);
      case PRICES -> pricing.price();
      case EXCHANGE_RATES -> currency == null ? Double.NaN : currency.estimate().price();
      case VOLATILITIES ->
          pricing.repricing() instanceof OptionValue option
              ? option.volatility()
              : pricing.legCount() == 0 ? Double.NaN : pricing.factor(0).estimate().volatility();
      case SPREADS -> pricing.own().estimate().spread();
      case VOLUMES -> pricing.own().estimate().dailyVolume();
      case CORRELATIONS, OTHER -> Double.NaN;
    };
  }

  private double sum(Measure measure, String symbol) {
    return valued.measure(measure, symbol, Double::sum);
  }

  private Pricing pricing(String symbol) {
    return portfolios.instrument(symbol).pricing();
  }

  Explanation.End asEnd() {
    return portfolio == null
        ? new Explanation.End(value, false, Set.of(Flag.NO_POSITIONS))
        : new Explanation.End(value, portfolio.isComplete(), portfolio.value().flags());
  }

  /**
   * @param when begins each sentence
   */
  List<String> notes(String when) {
    if (portfolio == null) {
      return List.of(when + " the portfolio had no position or fill, so its figure is not known.");
    }
    List<String> notes = new ArrayList<>();
    List<String> unvalued =
        portfolio.exposures().stream()
            .filter(each -> !each.isPriced())
            .map(each -> each.symbol() + " " + Doubt.in(each.pricing().doubts()))
            .toList();
    if (!unvalued.isEmpty()) {
      notes.add(when + " the figure leaves out what had no value: " + some(unvalued) + ".");
    } else if (portfolio.blindingDoubts(subject.rule().symbol()) != 0) {
      notes.add(
          "%s the data was in doubt: %s."
              .formatted(when, Doubt.in(portfolio.blindingDoubts(subject.rule().symbol()))));
    }
    if (Double.isNaN(value)) {
      notes.add("%s the figure is not known: %s.".formatted(when, whyUnknown(portfolio.value())));
    }
    if (portfolio.hasHoldingsExcluded()) {
      notes.add(when + " the figure leaves out the holdings that were excluded.");
    }
    return notes;
  }

  /** The first few, and how many more there are. */
  static String some(List<String> names) {
    return String.join(", ", names.stream().limit(MOST_NAMED).toList())
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }

  private String whyUnknown(PortfolioRisk risk) {
    Measure measure = subject.figure().measure();
    if (measure.needsNav() && Double.isNaN(risk.get(Measure.NAV))) {
      return "the portfolio had no NAV";
    }
    if (Double.isNaN(risk.get(Measure.GROSS_EXPOSURE))) {
      return "no position had a value";
    }
    return switch (measure) {
      case BANGIA_LVAR, MODIFIED_LVAR, VOLUME_VAR, VOLUME_ES -> "history was too short for it";
      case DAY_PNL -> "a position had no previous close";
      case BETA -> "it needs a benchmark, and a net exposure other than 0";
      case SCENARIO_LOSS -> "a scenario must be configured, with a move for every factor";
      default -> "what was held does not give it";
    };
  }
}
