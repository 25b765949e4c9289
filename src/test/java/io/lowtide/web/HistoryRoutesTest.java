package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.config.Config;
import io.lowtide.history.Records;
import io.lowtide.history.TestHistory;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.web.view.StoredSeries;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryRoutesTest {
  private static StoredDesk desk;
  private final Client client = desk.server.client();
  private final Client trader = client.with("Authorization", "Bearer " + StoredDesk.TRADER);

  @BeforeAll
  static void store(@TempDir Path folder) {
    desk = new StoredDesk(folder);
  }

  @BeforeEach
  void beat() {
    desk.heartbeat();
  }

  @AfterAll
  static void stop() {
    desk.close();
  }

  @ParameterizedTest
  @CsvSource({
    "2024-03-08T09:12:59Z, 2024-03-07T11:00:00Z, 67",
    "2024-03-08T09:13:00Z, 2024-03-08T09:13:00Z, 110",
    "2024-03-08T11:00, 2024-03-08T11:00:00Z, 68",
    "2024-03-09, 2024-03-08T11:00:00Z, 68",
    "2024-02-07T23:00:00Z, 2024-02-06T11:00:00Z, 37"
  })
  void riskAtATimeSaysWhichStoredTimeItIsFrom(String at, String stored, int oamlr) {
    JsonNode report = client.get("risk?portfolio=desk&at=" + at).json();
    assertThat(report.path("storedAt").asText()).isEqualTo(stored);
    assertThat(report.at("/portfolios/0/oamlr").asInt()).isEqualTo(oamlr);
    assertThat(report.at("/portfolios/0/positions/0/quantity").asInt()).isEqualTo(oamlr);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      risk?at=2020-01-01 | 404 | which runs from 2023-12-29T11:00:00Z to 2024-03-08T11:00:00Z
      risk?at=2024-03-11&portfolio=desk | 404 | which runs from 2024-01-01T11:00:00Z to 2024-03-08T11:00:00Z
      risk?at=9999-01-01 | 404 | which runs from
      risk?at=0001-01-01 | 404 | which runs from
      risk?at=Tuesday | 400 | at "Tuesday" is not a time
      risk?at= | 400 | at is missing
      risk?at=2024-03-08&portfolio=none%00 | 404 | is not known
      risk?at=2024-03-08&slices=1 | 400 | slices
      risk?format=xml | 400 | format must be json or csv
      history?portfolio=desk&span=decade | 400 | span must be
      history?portfolio=desk&date=8.3.2024 | 400 | is not a date
      history?portfolio=desk&date=2024-02-07 | 404 | run from 2024-01-01 to 2024-03-08
      history?portfolio=none&span=week | 404 | is not known
      audit?before=soon | 400 | before
      incidents/none | 404 | is not known
      """)
  void aBadQuestionIsToldWhatThereIs(String route, int status, String words) {
    Client.Answer answer = client.get(route);
    assertThat(answer.status()).as(answer.body()).isEqualTo(status);
    assertThat(answer.error()).contains(words);
  }

  @Test
  void csvIsFlatLiveOrPastAndANameIsNoFormula() {
    assertThat(client.get("risk?at=2024-03-08&format=csv").body().lines())
        .containsExactly(
            "row,portfolio,symbol,complete,oamlr,quantity",
            "portfolio,'=other,,true,2,",
            "position,'=other,IBM,,,2",
            "portfolio,desk,,true,67,",
            "position,desk,IBM,,,67");
    assertThat(client.get("risk?format=csv").body())
        .contains("\nportfolio,desk,", ",73.7,", "\nposition,desk,IBM,");
  }

  @Test
  void aDayOfBarsHasItsOwnCloseAndNotThatOfTheDayBefore(@TempDir Path folder) {
    LocalDate monday = LocalDate.parse("2024-03-04");
    try (TestHistory bars = new TestHistory(Config.DEFAULTS, folder)) {
      for (int later = 0; later < 2; later++) {
        int date = (int) monday.toEpochDay() + later;
        long midnight = (date + 1) * Nanos.DAY;
        Map<String, Double> figures = Map.of("oamlr", 50.0 + later);
        bars.store(
            List.of(
                new HistoryRecord.Minute(
                    "desk", midnight, midnight, date, false, List.of(), figures, 100, 0, null)));
      }
      assertThat(
              new StoredSeries(bars.history, Config.DEFAULTS.settings().session())
                  .of("desk", StoredSeries.Span.DAY, monday.plusDays(1))
                  .findValuesAsText("oamlr"))
          .containsExactly("51.0");
    }
  }

  @Test
  void aWeekKeepsItsPeakItsGapAndItsDoubt() {
    JsonNode week = client.get("history?portfolio=desk&span=week").json();
    List<JsonNode> points = week.path("points").valueStream().toList();
    assertThat(points).hasSize(5 * 12);
    assertThat(
            points.stream()
                .filter(point -> point.has("gap"))
                .map(point -> point.get("ts").asText().substring(8, 16) + " " + point.get("gap")))
        .containsExactly("05T09:09 0", "06T09:09 0", "07T09:09 0", "08T09:09 0", "08T09:49 2");
    assertThat(
            points.stream()
                .filter(point -> point.get("inDoubt").asBoolean())
                .map(point -> point.get("ts").asText()))
        .containsExactly("2024-03-08T10:09:00Z");
    assertThat(week.findValuesAsText("highOamlr")).containsOnly("60.0", "110.0");
  }

  @Test
  void aYearAndAMonthWithoutAllItsMinutesGoByTheDayAndAWeekendIsNoGap() {
    JsonNode year = client.get("history?portfolio=desk&span=year").json();
    assertThat(year.path("points")).hasSize(49);
    assertThat(year.findParents("gap"))
        .singleElement()
        .satisfies(point -> assertThat(point.get("date").asText()).isEqualTo("2024-02-08"));
    assertThat(year.at("/points/48/highOamlr").asInt()).isEqualTo(110);
    JsonNode month = client.get("history?portfolio=desk&span=month").json();
    assertThat(month.path("stepMinutes").asInt()).isEqualTo(1440);
    assertThat(month.at("/points/0/date").asText()).isEqualTo("2024-02-09");
  }

  @Test
  void everyIncidentIsOnOnePageAndOneThatNothingWillCloseIsNotOpen() {
    List<JsonNode> incidents = new ArrayList<>();
    for (String before = ""; before != null; ) {
      JsonNode page = client.get("incidents?before=" + before).json();
      page.path("incidents").forEach(incidents::add);
      before = page.path("earlier").textValue();
    }
    assertThat(incidents)
        .hasSize(StoredDesk.INCIDENTS)
        .doesNotHaveDuplicates()
        .noneMatch(each -> each.get("open").asBoolean());
    assertThat(client.get("incidents/i0").json().findValuesAsText("comment"))
        .containsExactly("opening 0", "closing 0");
  }

  @Test
  void aDeskLearnsNothingOfAnothersPast() {
    for (String route :
        List.of(
            "risk?at=2024-03-08",
            "risk?at=2020-01-01",
            "risk?at=2024-03-08&format=csv",
            "audit?before=2024-03-08T09:00:05Z",
            "incidents?before=2024-03-08T09:00:05Z")) {
      assertThat(client.get(route).body()).containsAnyOf("=other", "2023");
      assertThat(trader.get(route).body()).doesNotContain("=other", "2023");
    }
    for (String route :
        List.of(
            "risk?at=2024-03-08&portfolio=%3Dother",
            "history?span=year&portfolio=%3Dother",
            "previous-close?portfolio=%3Dother",
            "incidents/i0")) {
      assertThat(trader.get(route).error()).endsWith("is not known");
    }
  }

  @Test
  void aLastTickJustAfterMidnightLeavesTheDaysChartStanding() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "desk", LimitState.OK, 50);
      for (String time : List.of("08T23:58:00", "08T23:59:00", "09T00:00:01")) {
        DashboardRecord point =
            new DashboardRecord.Point("desk", Records.at("2024-03-" + time + "Z"), 1, 1, 2, false);
        server.view.accept(Output.DESK_VIEW, point.key(), point.toJson());
      }
      assertThat(server.client().get("history?portfolio=desk").json().findValuesAsText("ts"))
          .containsExactly("2024-03-08T23:58:00Z", "2024-03-08T23:59:00Z");
    }
  }

  @Test
  void aStoredPageThatCannotBeReadIsAnErrorAndNoEmptyReport(@TempDir Path folder)
      throws SQLException {
    try (StoredDesk spoilt = new StoredDesk(folder);
        Connection connection =
            DriverManager.getConnection("jdbc:h2:retry:" + folder.resolve("lowtide"));
        Statement statement = connection.createStatement()) {
      statement.execute("update stored_parts set gzip = X'00' where content = 'POSITIONS'");
      assertThat(List.of("json", "csv"))
          .map(format -> spoilt.server.client().get("risk?at=2024-03-08&format=" + format).status())
          .containsExactly(500, 500);
    }
  }

  @Test
  void withHistoryOffItsRoutesSaySoAndTheOthersWork() {
    try (TestServer off = new TestServer(Map.of())) {
      off.limit("cap", "desk", LimitState.OK, 50);
      assertThat(off.client().get("risk?at=2024-03-08").error()).contains("history.enabled");
      assertThat(off.client().get("history?portfolio=desk").status()).isEqualTo(200);
      assertThat(off.client().get("risk?format=csv").body()).contains("limit,desk,");
    }
  }
}
