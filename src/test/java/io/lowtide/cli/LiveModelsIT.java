package io.lowtide.cli;

import static io.lowtide.cli.BookFolder.FIRST_DAY;
import static io.lowtide.cli.BookFolder.walk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The further measures through a real broker. */
class LiveModelsIT {
  @TempDir Path folder;

  @Test
  void garchMScenariosAndLimitsOnTheNewMeasuresGiveTheReportAndSurviveARestart()
      throws IOException {
    BookFolder data = new BookFolder(Files.createDirectory(folder.resolve("data")));
    data.bars("A", walk(1, 600), 5000, 0.002)
        .bars("B", walk(2, 600), 9000, 0.004)
        .bars("INDEX", walk(3, 600), "", "");
    data.hold("A", 3000).hold("B", -1000);
    data.write(
        "lowtide.yaml",
        "model: {volatility: garch-m, benchmark: INDEX, scenarios: {crash: {priceChange: -0.2}}}");
    data.write(
        "limits.csv",
        "id,portfolio,measure,threshold",
        "a,book,modifiedLvar,100",
        "b,book,volumeEs,1e7",
        "c,book,beta,9",
        "d,book,oamlr,1e6");
    for (int day = 600; day < 603; day++) {
      String time = FIRST_DAY.plusDays(day) + "T12:00:00Z";
      data.rows(
          "quotes.csv",
          "ts,symbol,bid,ask",
          time + ",A,97," + (day - 502),
          time + ",B,100," + (703 - day));
    }
    JsonNode report = data.json("report");
    assertThat(report.toString()).doesNotContain("GARCH_FALLBACK", "UNKNOWN");
    Path config = data.path().resolve("lowtide.yaml");

    List<JsonNode> events;
    try (RunningEngine engine = RunningEngine.embedded(folder, "--config", config)) {
      engine.load(data.path());
      engine.awaitFiguresOf(report);
      events = engine.values("limit-events");
      assertThat(engine.process().stop()).isZero();
    }
    try (RunningEngine engine = RunningEngine.embedded(folder, "--config", config)) {
      engine.awaitFiguresOf(report);
      await()
          .during(Duration.ofSeconds(2))
          .until(() -> engine.values("limit-events").equals(events));
    }
  }
}
