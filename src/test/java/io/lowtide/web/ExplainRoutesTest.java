package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.analysis.explain.Explanation;
import io.lowtide.analysis.explain.Subject;
import io.lowtide.market.Settings;
import io.lowtide.records.output.ExplanationJson;
import io.lowtide.records.output.JsonRecords;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainRoutesTest {
  private static final String EQUITY = "explain?portfolio=fund/equity";

  @AutoClose private static PastServer past;

  @BeforeAll
  static void load(@TempDir Path folder) {
    past = new PastServer(folder);
  }

  @Test
  void betweenAnyTwoStoredTimesTheRouteGivesWhatTheCommandGives() {
    for (String portfolio : List.of("fund", "fund/equity")) {
      List<String> times =
          past.client.get("stored-times?portfolio=" + portfolio).json().findValuesAsText("ts");
      assertThat(times)
          .contains("2024-03-04T15:00:00Z", "2024-03-05T15:00:00Z", "2024-03-06T15:00:00Z");
      for (int i = 1; i < times.size(); i++) {
        for (String measure : List.of("oamlr", "dayPnl")) {
          long from = PastServer.time(times.get(i - 1));
          long to = PastServer.time(times.get(i));
          Explanation ofFiles =
              Explanation.of(
                  Subject.of(portfolio, measure, Settings.DEFAULTS),
                  past.inputs.dataSet(),
                  from,
                  to,
                  Settings.DEFAULTS);
          JsonNode expected =
              Json.parse(JsonRecords.record(ExplanationJson.of(ofFiles, from, to, "USD")));
          String route =
              "explain?portfolio=%s&measure=%s&from=%s&to=%s"
                  .formatted(portfolio, measure, times.get(i - 1), times.get(i));
          assertThat(Json.differences(expected, past.client.get(route).json())).as(route).isEmpty();
        }
      }
    }
  }

  @Test
  void itSaysWhichStoredTimesAnswered() {
    JsonNode answer = past.client.get(EQUITY + "&from=2024-03-05&to=2024-03-05T14:00").json();
    assertThat(answer.get("fromTime").asText()).isEqualTo("2024-03-04T15:00:00Z");
    assertThat(answer.get("toTime").asText()).isEqualTo("2024-03-05T12:00:00Z");
  }

  @Test
  void withNoEndItRunsToThePresentWhichASilentEngineDoesNotHave() {
    String route = EQUITY + "&from=2024-03-05&measure=grossExposure";
    past.server.heartbeat(Duration.ZERO);
    JsonNode answer = past.client.get(route).json();
    assertThat(answer.at("/steps/holdings").asDouble()).isCloseTo(500 * 100, within(1e-6));
    assertThat(answer.at("/steps/prices").asDouble()).isCloseTo(1500 * -1, within(1e-6));
    past.server.heartbeat(Duration.ofMinutes(5));
    assertThat(past.client.get(route).status()).isEqualTo(503);
    assertThat(past.client.get(route + "&to=2024-03-06").status()).isEqualTo(200);
  }

  @Test
  void anIncidentExplainsItsOwnSliceFromTheEndOfTheDayBefore() {
    JsonNode answer = past.desk().get("incidents/" + past.incident + "/explanation").json();
    String expected =
        """
        {"where": "sector=Energy", "from": 100000, "to": 147000, "fromTime": "2024-03-04T15:00:00Z",
         "steps": {"holdings": 50000, "prices": -3000, "volatilities": 0},
         "behind": {"holdings": {"positions": [{"symbol": "A", "from": 1000, "to": 1500}], "rest": 0}}}""";
    assertThat(Json.differences(Json.parse(expected), answer)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          explain?portfolio=fund/equity&from=2020-01-01 | 404 | from is outside what is stored, which runs from
          explain?portfolio=fund/equity&from=noon | 400 | from "noon" is not a time
          explain?portfolio=fund/equity&from=2024-03-06&to=2024-03-05 | 400 | from must not be after to
          explain?portfolio=fund/equity&from=2024-03-06&measure=luck | 400 | the measure must be one of
          explain?portfolio=fund&from=2024-03-06 | 404 | portfolio "fund" is not known
          stored-times?portfolio=fund/secret | 404 | portfolio "fund/secret" is not known
          stored-times?portfolio=fund/equity/none | 404 | is not known
          incidents/none/explanation | 404 | id "none" is not known
          pack?date=2024-03-09 | 404 | to 2024-03-06
          pack?date=Monday | 400 | date "Monday" is not a date
          pack?format=pdf | 400 | format must be html or xlsx
          """)
  void aDeskIsToldWhatIsWrongWithItsRequest(String route, int status, String message) {
    Client.Answer answer = past.desk().get(route);
    assertThat(answer.error()).contains(message);
    assertThat(answer.status()).isEqualTo(status);
  }
}
