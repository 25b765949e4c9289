package io.lowtide.analysis.explain;

import io.lowtide.Inputs;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.input.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A simulated fund with every product. The same seed gives the same inputs, but for those that are
 * asked to differ.
 */
final class RandomFund {
  static final Config CONFIG =
      ConfigLoader.load(
          null,
          Map.of(
              "LOWTIDE_MODEL_SCENARIOS_FALL_PRICE_CHANGE", "-0.1",
              "LOWTIDE_MODEL_BENCHMARK", "INDEX"));

  private static final int DAYS = 280;
  private static final List<String> FACTORS =
      List.of("A", "B", "ABROAD", "INDEX", "VOL", "YIELD", "USDEUR");

  private final Inputs inputs = new Inputs(CONFIG);
  private final Random random;
  private final Set<Step> changed;
  private final boolean supplied;

  /**
   * @param supplied whether it has a correlation matrix of its own
   */
  private RandomFund(long seed, boolean supplied, Set<Step> changed) {
    this.random = new Random(seed);
    this.changed = changed;
    this.supplied = supplied;
  }

  static Inputs of(long seed, boolean supplied, Set<Step> changed) {
    RandomFund fund = new RandomFund(seed, supplied, changed);
    fund.market();
    fund.holdings();
    return fund.inputs;
  }

  /** 1, or up to a tenth either side of it if the step's inputs differ. */
  private double factor(Step step) {
    double factor = 1 + (random.nextBoolean() ? 1 : -1) * (0.02 + 0.08 * random.nextDouble());
    return changed.contains(step) ? factor : 1;
  }

  private void market() {
    series("A", 50 * factor(Step.PRICES), "multiplier", factor(Step.OTHER));
    series("B", 80 * factor(Step.PRICES));
    series("ABROAD", 30 * factor(Step.PRICES), "currency", "EUR");
    series("INDEX", 2000 * factor(Step.PRICES));
    series("VOL", 20);
    series("YIELD", 3, "type", "yield");
    series("USDEUR", 0.9 * factor(Step.EXCHANGE_RATES));
    series(
        "BOND",
        98 * factor(Step.PRICES),
        "type",
        "bond",
        "coupon",
        0.03 * factor(Step.OTHER),
        "maturity",
        "2031-05-15",
        "yieldFactor",
        "YIELD");
    instrument("FUTURE", "type", "future", "underlying", "INDEX", "multiplier", 50);
    instrument(
        "PUT",
        "type",
        "option",
        "underlying",
        "INDEX",
        "multiplier",
        100,
        "right",
        "put",
        "strike",
        1950 * factor(Step.OTHER),
        "expiry",
        "2024-09-20",
        "volatilityIndex",
        "VOL",
        "impliedVolatility",
        0.2 * factor(Step.VOLATILITIES));
    instrument("EUROS", "type", "cash", "currency", "EUR");
    double correlation = 0.4 * factor(Step.CORRELATIONS);
    for (String row : supplied ? FACTORS : List.<String>of()) {
      Map<String, Double> cells = new LinkedHashMap<>();
      FACTORS.forEach(column -> cells.put(column, column.equals(row) ? 1 : correlation));
      inputs.add(Kind.CORRELATIONS, "matrix", "m", "symbol", row, "correlations", cells);
    }
  }

  private void instrument(String symbol, Object... fields) {
    inputs.add(
        Kind.INSTRUMENTS, Stream.concat(Stream.of("symbol", symbol), Stream.of(fields)).toArray());
  }

  /**
   * Volatility is given, and the last two closes are fixed, so that the returns can differ alone.
   * Their mean is given for the same reason.
   */
  private void series(String symbol, double last, Object... terms) {
    double volatility = (symbol.equals("YIELD") ? 0.0005 : 0.015) * factor(Step.VOLATILITIES);
    Object[] given = {
      "volatility", volatility, "severeVolatility", 5 * volatility, "expectedReturn", 2e-4
    };
    instrument(symbol, Stream.concat(Stream.of(terms), Stream.of(given)).toArray());
    double spread = 0.002 * factor(Step.SPREADS);
    double volume = (symbol.equals("BOND") ? 2e7 : 1e5) * factor(Step.VOLUMES);
    for (int back = DAYS; back >= 1; back--) {
      double move = 0.01 * random.nextGaussian();
      double other = 0.01 * random.nextGaussian();
      double close = Math.exp(changed.contains(Step.CORRELATIONS) && back > 2 ? other : move);
      inputs.bar(
          Inputs.TODAY.minusDays(back),
          symbol,
          last * close,
          "volume",
          volume * (1 + random.nextDouble()),
          "spread",
          spread * (1 + random.nextDouble()));
    }
  }

  private void holdings() {
    Map<String, Double> sizes =
        new TreeMap<>(
            Map.of(
                "A", 3e5, "B", -1e5, "ABROAD", 2e5, "BOND", 3e7, "FUTURE", -80.0, "PUT", 60.0,
                "EUROS", 2e6));
    sizes.forEach(
        (symbol, size) ->
            inputs.position(
                "2024-01-02T00:00:00Z",
                random.nextBoolean() ? "fund/one" : "fund/two",
                symbol,
                Math.rint(size * (1 + random.nextDouble()) * factor(Step.HOLDINGS))));
    inputs.add(
        Kind.NAVS,
        "ts",
        "2024-03-02T00:00:00Z",
        "portfolio",
        "fund",
        "nav",
        9e7 * factor(Step.OTHER));
  }
}
