package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
  @TempDir Path folder;

  @Test
  void theEndsOfARealWeeksMoveAreThoseOfASeparateCalculation() throws IOException {
    Path data = SharedData.path("data/us-2013-10");
    JsonNode from = Json.parse(Files.readString(data.resolve("expected/before-open.json")));
    JsonNode to = Json.parse(Files.readString(data.resolve("expected/rally.json")));
    JsonNode explanation =
        Cli.run(
                "explain",
                data,
                "--portfolio",
                to.at("/portfolios/0/portfolio").asText(),
                "--from",
                from.get("at").asText(),
                "--to",
                to.get("at").asText(),
                "--format",
                "json")
            .json();
    double start = from.at("/portfolios/0/oamlr").asDouble();
    double end = to.at("/portfolios/0/oamlr").asDouble();
    assertThat(explanation.get("from").asDouble()).isCloseTo(start, withinPercentage(1e-4));
    assertThat(explanation.get("to").asDouble()).isCloseTo(end, withinPercentage(1e-4));
    assertThat(explanation.get("steps").fieldNames())
        .toIterable()
        .containsExactly(
            "holdings",
            "prices",
            "exchangeRates",
            "volatilities",
            "correlations",
            "spreads",
            "volumes",
            "other");
    assertThat(explanation.get("steps").valueStream().mapToDouble(JsonNode::asDouble).sum())
        .isCloseTo(end - start, withinPercentage(1e-3));
  }

  private Cli explain(String options) {
    BookFolder book =
        new BookFolder(folder).bars("A", new double[] {100, 102, 105}, 1e6, 0.001).hold("A", 1000);
    return book.run("explain", (Object[]) ("--portfolio " + options).split(" ", -1));
  }

  @Test
  void theTableGivesEachStepAndThePositionsBehindIt() {
    assertThat(explain("book --from 2020-01-02 --to 2020-01-04 --measure grossExposure").out())
        .containsPattern("2020-01-02 00:00:00 +100.0k")
        .containsPattern("Prices +\\+5,000.00 +105.0k")
        .containsPattern("Prices +A +\\+5,000.00 +100.00 +105.00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          book --from noon --to 2020-01-04 | --from "noon" is not a time
          book --from 2020-01-04 --to 2020-01-02 | --from must not be after --to
          bok --from 2020-01-02 --to 2020-01-04 | the portfolio bok had no position or fill
          book --from 2020-01-02 --to 2020-01-04 --measure price | must be one of a portfolio's: grossExposure,
          """)
  void aMistakeIsNamed(String options, String message) {
    Cli run = explain(options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
