package io.lowtide.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/** Small books whose steps can be worked out by hand. */
class ExplanationTest {
  private static final double ALPHA = 2.3263478740408408;
  private static final String BEFORE = "2024-02-01T00:00:00Z";

  private final Inputs inputs = new Inputs().steadyHistory("A").position(BEFORE, "book", "A", 1000);

  private Explanation explain(String measure, String from, String to) {
    return explain(Subject.of("book", measure, inputs.config().settings()), from, to);
  }

  private Explanation explain(Subject subject, String from, String to) {
    return Explanation.of(
        subject, inputs.dataSet(), time(from), time(to), inputs.config().settings());
  }

  private static long time(String text) {
    return Nanos.of(Instant.parse(Inputs.at(text)));
  }

  private static void assertSteps(Explanation explanation, Map<Step, Double> expected) {
    for (Step step : Step.values()) {
      assertThat(explanation.change(step))
          .as(step.name())
          .isCloseTo(expected.getOrDefault(step, 0.0), within(1e-4));
    }
  }

  private static List<Explanation.PositionMove> behind(Explanation explanation, Step step) {
    return explanation.moves().stream()
        .filter(it -> it.step() == step)
        .findFirst()
        .orElseThrow()
        .positions();
  }

  private void price(String time, String symbol, double mid) {
    inputs.quote(time, symbol, mid * 0.9995, mid * 1.0005);
  }

  @Test
  void eachStepStartsFromWhereTheOneBeforeEnded() {
    inputs.fill("10:00:00", "f", 0, "book", "A", 500);
    price("10:00:00", "A", 97);
    double volatility = Math.sqrt(0.94e-4 + 0.06 * Math.pow(Math.log(0.97), 2));
    Explanation explanation = explain("var", "09:00:00", "10:00:00");
    assertSteps(
        explanation,
        Map.of(
            Step.HOLDINGS, ALPHA * 0.01 * 500 * 100,
            Step.PRICES, ALPHA * 0.01 * 1500 * -3,
            Step.VOLATILITIES, ALPHA * (volatility - 0.01) * 1500 * 97));
    assertThat(behind(explanation, Step.HOLDINGS))
        .singleElement()
        .extracting("symbol", "from", "to")
        .containsExactly("A", 1000.0, 1500.0);
    assertThat(explanation.notes()).isEmpty();
  }

  @Test
  void aStepListsOnlyThePositionsThatItMoved() {
    inputs.randomHistory("B", 100, new Random(1)).position(BEFORE, "book", "B", 2000);
    inputs.fill("10:00:00", "f", 0, "book", "A", -1000);
    Explanation.Move holdings = explain("oamlr", "09:00:00", "10:00:00").moves().get(0);
    JsonNode sold = inputs.reportAt(time("09:00:00")).at("/portfolios/0/positions/0");
    assertThat(holdings.positions()).extracting("symbol").containsExactly("A");
    assertThat(holdings.positions().get(0).change())
        .isCloseTo(-sold.get("contribution").asDouble(), within(1e-6));
    assertThat(holdings.rest()).isNotZero();
  }

  @Test
  void aSplitMovesNothing() {
    inputs.position(BEFORE, "book", "A", 1e6);
    inputs.add(Kind.ACTIONS, "symbol", "A", "date", Inputs.TODAY.toString(), "ratio", 4);
    price("10:00:00", "A", 25);
    Explanation explanation = explain("lvar", "2024-03-03T00:00:00Z", "10:00:00");
    assertSteps(explanation, Map.of());
    assertThat(explanation.notes())
        .singleElement()
        .asString()
        .endsWith("in the shares of the start: A.");
  }

  @Test
  void aPurchaseOfWhatHadNoMarketYetIsAllHoldings() {
    price("10:00:00", "NEW", 20);
    inputs.fill("10:00:00", "f", 0, "book", "NEW", 100);
    Explanation explanation = explain("var", "09:00:00", "10:00:00");
    assertSteps(explanation, Map.of(Step.HOLDINGS, ALPHA * 0.05 * 2000));
    assertThat(explanation.notes()).singleElement().asString().endsWith("at the end: NEW.");
  }

  @Test
  void aFirstPriceOrRateOfWhatWasHeldFallsInItsStepAndTheStartSaysWhatItLacks() {
    inputs.steadyHistory("ABROAD").add(Kind.INSTRUMENTS, "symbol", "ABROAD", "currency", "EUR");
    inputs.position(BEFORE, "book", "NEW", 100).position(BEFORE, "book", "ABROAD", 10);
    price("10:00:00", "NEW", 20);
    price("10:00:00", "USDEUR", 0.8);
    Explanation explanation = explain("grossExposure", "09:00:00", "10:00:00");
    assertSteps(explanation, Map.of(Step.PRICES, 2000.0, Step.EXCHANGE_RATES, 1250.0));
    assertThat(explanation.from().complete()).isFalse();
    assertThat(explanation.notes())
        .containsExactly(
            "At the start the figure leaves out what had no value: ABROAD [NO_FX], NEW [NO_PRICE].");
  }

  @Test
  void anOptionsGainIsCutIntoItsUnderlyingItsVolatilityAndTime() {
    inputs.position(BEFORE, "book", "A", 0).position(BEFORE, "book", "CALL", 1);
    inputs
        .add(Kind.INSTRUMENTS, "symbol", "CASH", "type", "cash")
        .position(BEFORE, "book", "CASH", 100);
    inputs.add(
        Kind.INSTRUMENTS,
        "symbol",
        "CALL",
        "type",
        "option",
        "underlying",
        "A",
        "right",
        "call",
        "strike",
        100,
        "expiry",
        "2024-04-03",
        "multiplier",
        1);
    String later = "2024-03-05T10:00:00Z";
    price("10:00:00", "A", 100);
    price("10:00:00", "CALL", call(100, 0.2, 30));
    price(later, "A", 102);
    price(later, "CALL", call(102, 0.22, 29));
    assertSteps(
        explain("nav", "10:00:00", later),
        Map.of(
            Step.PRICES, call(102, 0.2, 30) - call(100, 0.2, 30),
            Step.VOLATILITIES, call(102, 0.22, 30) - call(102, 0.2, 30),
            Step.OTHER, call(102, 0.22, 29) - call(102, 0.22, 30)));
  }

  /** Struck at 100, with no interest. */
  private static double call(double spot, double volatility, int days) {
    double sd = volatility * Math.sqrt(days / 365.0);
    double d = Math.log(spot / 100) / sd + sd / 2;
    NormalDistribution normal = new NormalDistribution();
    return spot * normal.cumulativeProbability(d) - 100 * normal.cumulativeProbability(d - sd);
  }

  @Test
  void theDaysGainStartsAgainInTheLastStep() {
    String later = "2024-03-05T10:00:00Z";
    price("10:00:00", "A", 101);
    price(later, "A", 103);
    inputs.add(
        Kind.FILLS,
        "ts",
        later,
        "id",
        "f",
        "portfolio",
        "book",
        "symbol",
        "A",
        "quantity",
        100,
        "price",
        102.5);
    Explanation explanation = explain("dayPnl", "10:00:00", later);
    assertThat(explanation.to().value()).isCloseTo(1000 * 2 + 100 * 0.5, within(1e-6));
    assertSteps(
        explanation,
        Map.of(Step.HOLDINGS, 100 * -1.5, Step.PRICES, 1100 * 2.0, Step.OTHER, -1000.0));
  }

  @Test
  void aPortfolioThatDidNotExistIsUnknownAndOneThatWasEmptiedIsZero() {
    inputs.position("10:00:00", "book", "A", 0);
    price("2024-03-06T10:00:00Z", "A", 100);
    Explanation begun = explain("grossExposure", "2024-01-31T00:00:00Z", "09:00:00");
    assertThat(begun.from().value()).isNaN();
    assertThat(begun.change(Step.HOLDINGS)).isNaN();
    assertThat(begun.notes()).singleElement().asString().contains("had no position or fill");
    assertSteps(
        explain("grossExposure", "09:00:00", "2024-03-07T00:00:00Z"), Map.of(Step.HOLDINGS, -1e5));
    assertThatThrownBy(() -> explain("var", "2024-01-30T00:00:00Z", "2024-01-31T00:00:00Z"))
        .hasMessage("the portfolio book had no position or fill at either time");
  }

  @Test
  void aFigureThatCannotBeComputedHasNoStepsAndSaysWhy() {
    Explanation explanation = explain("waterfallCoverage", "09:00:00", "10:00:00");
    assertThat(explanation.moves()).allMatch(move -> Double.isNaN(move.change()));
    assertThat(explanation.notes())
        .hasSize(2)
        .allMatch(note -> note.endsWith("the portfolio had no NAV."));
  }

  @Test
  void aLimitsPositionOrSliceIsExplainedAlone() {
    inputs.steadyHistory("B").position(BEFORE, "book", "B", 10);
    inputs.add(Kind.INSTRUMENTS, "symbol", "B", "sector", "Energy");
    price("10:00:00", "A", 101);
    price("10:00:00", "B", 102);
    inputs.limit("one", "book", "marketValue", 1, "symbol", "B");
    inputs.limit("each", "book", "grossExposure", 1, "per", "sector");
    for (Limit limit : inputs.dataSet().limits()) {
      Subject subject = new Subject("book", limit.rule(), limit.symbol() == null ? "Energy" : null);
      Explanation explanation = explain(subject, "09:00:00", "10:00:00");
      assertSteps(explanation, Map.of(Step.PRICES, 20.0));
      assertThat(behind(explanation, Step.PRICES)).extracting("symbol").containsExactly("B");
    }
  }

  @Test
  void aTimeLongAfterTheDataSaysWhenTheDataEnded() {
    assertThat(explain("var", "09:00:00", "2025-01-01T00:00:00Z").notes())
        .containsExactly("At the end the data had no price later than 2024-03-01.");
  }
}
