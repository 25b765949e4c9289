package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowtide.history.Records;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.AuditEntry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tuesday's pack, of the days that {@link PastServer} describes. */
class PackTest {
  private static final String TUESDAY = "pack?date=2024-03-05";
  private static final double ALPHA = 2.3263478740408408;

  @AutoClose private static PastServer past;

  private static final Map<String, List<Row>> SHEETS = new LinkedHashMap<>();

  @BeforeAll
  static void download(@TempDir Path folder) throws Exception {
    past = new PastServer(folder);
    String proposal =
        """
        {"kind": "RAISE", "for": "2h", "portfolios": ["fund/equity"], "changes": [{"id": "cap",
         "before": {"portfolio": "fund/equity", "measure": "oamlr", "threshold": 1.5, "thresholdUnit": "percentOfGross"},
         "after": {"portfolio": "fund/equity", "measure": "oamlr", "threshold": 2, "thresholdUnit": "percentOfGross"}}]}""";
    past.past.audit(
        List.of(
            new AuditEntry(
                    PastServer.time("2024-03-05T13:00:00Z"),
                    AuditEntry.Action.CHANGE_REFUSED,
                    new ChangeNote("risk-head", null),
                    "cap",
                    null,
                    null,
                    proposal)
                .toJson()));
    URI address = URI.create(past.client.address() + "/api/v1/" + TUESDAY + "&format=xlsx");
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            HttpClient.newHttpClient()
                .send(
                    HttpRequest.newBuilder(address).build(),
                    HttpResponse.BodyHandlers.ofInputStream())
                .body())) {
      for (Sheet sheet : book.getSheets().toList()) {
        SHEETS.put(sheet.getName(), sheet.read());
      }
    }
  }

  /** From the first column of a heading on, in the first row that has all of some texts. */
  private static List<Cell> cells(String sheet, String heading, String... texts) {
    List<Row> rows = SHEETS.get(sheet);
    Row row =
        rows.stream()
            .filter(each -> textsOf(each).containsAll(List.of(texts)))
            .findFirst()
            .orElseThrow();
    return row.getCells(textsOf(rows.get(0)).indexOf(heading), row.getCellCount());
  }

  private static List<String> textsOf(Row row) {
    return row.stream().map(cell -> cell == null ? "" : cell.getText()).toList();
  }

  private static String text(String sheet, String heading, String... texts) {
    return cells(sheet, heading, texts).get(0).getText();
  }

  private static void assertNumber(Cell cell, double expected) {
    assertThat(cell.asNumber().doubleValue()).isCloseTo(expected, within(1e-6));
  }

  @Test
  void itGivesTheFiguresAndTheirChanges() {
    List<Cell> gross = cells("Figures", "Gross exposure", "fund/equity");
    assertNumber(gross.get(0), 1500 * 97 + 100 * 100);
    assertNumber(gross.get(1), 1500 * 97 - 1000 * 100);
    assertNumber(cells("Figures", "Day's P&L", "fund/equity").get(0), 1000 * -3 + 500 * -1);
    assertThat(cells("Figures", "As of", "fund/equity").get(0).asDate())
        .isEqualTo("2024-03-05T15:00:00");
    assertThat(text("Figures", "NAV", "fund/equity")).isEqualTo("unknown");
    assertThat(text("Figures", "Data", "fund")).isEqualTo("INCOMPLETE, NO_PRICE");
    assertThat(cells("Figures", "Gross exposure", "fund").get(1).getText()).isEqualTo("unknown");
    assertThat(text("Open doubts", "Portfolios", "NO_PRICE", "UNPRICED"))
        .isEqualTo("fund, fund/secret");
  }

  @Test
  void itGivesEachLimitsUseAtTheCloseAndAtItsPeak() {
    List<Cell> use = cells("Limit use", "Use", PastServer.LIMIT, "BREACH");
    assertNumber(use.get(0), 1500 * 97 / 120_000.0);
    assertNumber(use.get(1), 1500 * 98 / 120_000.0);
    assertThat(text("Limit use", "State", "secret-cap")).isEqualTo("UNKNOWN");
  }

  @Test
  void itSaysWhoAnsweredAnIncidentAndHowFast() {
    assertNumber(
        cells("Incidents", "Answered in", PastServer.LIMIT, "active", "trader").get(0),
        95 / 86_400.0);
    assertThat(cells("Incidents", "Opened", PastServer.LIMIT).get(0).asDate())
        .isEqualTo("2024-03-05T12:00:00");
    assertThat(past.client.get("pack?date=2024-03-04").body())
        .contains("None was open during the day.");
  }

  @Test
  void anIncidentThatWasOpenWhenItsTopicWasDeletedIsInNoLaterDaysPack() {
    long noon = PastServer.time("2024-03-05T12:30:00Z");
    past.past.audit(List.of(Records.entry(noon, "INCIDENT_OPENED", "lost", "fund/gone", "")));
    past.past.topicId = "second";
    past.past.audit(List.of(Records.entry(noon, "INCIDENT_COMMENTED", "other", "fund", "")));
    assertThat(past.client.get(TUESDAY).body()).contains("fund/gone");
    assertThat(past.client.get("pack?date=2024-03-06").body())
        .contains(PastServer.LIMIT, "trader")
        .doesNotContain("fund/gone");
  }

  @Test
  void anIncidentOfBarsIsInThePacksOfTheirOwnDates() {
    long tuesdaysBar = PastServer.time("2024-03-06T00:00:00Z");
    past.past.audit(
        List.of(
            Records.entry(tuesdaysBar, "INCIDENT_OPENED", "late", "fund/bars", ""),
            Records.entry(tuesdaysBar, "INCIDENT_CLOSED", "late", "fund/bars", "")));
    assertThat(past.client.get(TUESDAY).body()).contains("fund/bars");
    assertThat(past.client.get("pack?date=2024-03-06").body()).doesNotContain("fund/bars");
  }

  @Test
  void aDecisionOnAProposalHasItsBeforeAndAfter() {
    assertThat(cells("Limit changes", "Before", "Refused", "risk-head", "cap"))
        .extracting(Cell::getText)
        .startsWith(
            "OAMLR on fund/equity at most 1.5% of gross",
            "OAMLR on fund/equity at most 2% of gross, for 2h");
  }

  @Test
  void theBacktestSetsMondaysForecastAgainstWhatMondaysHoldingsLost() {
    List<Cell> var = cells("Backtest", "Day's forecast", "fund/equity", "VaR");
    assertNumber(var.get(0), ALPHA * 0.01 * 110_000);
    assertNumber(var.get(1), 1000 * 3);
    assertNumber(cells("Backtest", "Exceptions", "fund/equity", "VaR").get(0), 1);
    assertNumber(
        cells("Backtest", "Day's loss", "fund/equity", "OAMLR").get(0), 3000 + 107_000 * 0.001 / 2);
  }

  @Test
  void aDayInDoubtIsNotTestedAndCountsAsNoSuccess() {
    assertThat(text("Backtest", "Exceptions", "fund", "VaR")).isEqualTo("unknown");
    assertThat(text("Backtest days", "Not tested because", "fund", "unknown")).contains("NO_PRICE");
  }

  @Test
  void usersTextStaysText() {
    assertThat(text("Limit changes", "After", "risk-head", PastServer.LIMIT, PastServer.COMMENT))
        .isEqualTo("Gross exposure where sector=Energy on fund/equity at most 120,000");
    assertThat(SHEETS.values().stream().flatMap(List::stream).flatMap(Row::stream))
        .noneMatch(cell -> cell != null && cell.getType() == CellType.FORMULA);
    assertThat(past.client.get(TUESDAY).body())
        .contains("&lt;script&gt;")
        .doesNotContain("<script");
  }

  @Test
  void aDesksPackHasNothingOfAnotherDeskOrOfTheirParent() {
    assertThat(past.desk().get(TUESDAY).body())
        .contains("fund/equity", PastServer.LIMIT, "trader")
        .doesNotContain("secret", "UNPRICED", ">fund<", "fund:");
  }

  @Test
  void itSaysSoWhileHistoryLacksTheNewestOfTheTrail() {
    assertThat(past.client.get(TUESDAY).body()).doesNotContain("has not caught up");
    past.server.define(Limit.standing("new", "fund", Measure.OAMLR, 1));
    assertThat(past.client.get(TUESDAY).body()).contains("History has not caught up");
  }
}
