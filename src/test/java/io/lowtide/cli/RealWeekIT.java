package io.lowtide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.EventChains;
import io.lowtide.Programs;
import io.lowtide.SharedData;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Timeline;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.input.Input;
import io.lowtide.history.Postgres;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.web.DrawnChart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real week of quotes and trades through a real broker. */
class RealWeekIT {
  private static Path week;
  private static JsonNode report;

  @TempDir Path folder;

  @BeforeEach
  void readTheWeek() {
    week = SharedData.path("data/us-2013-10");
    if (report == null) {
      report = Cli.run("report", week, "--format", "json").json();
    }
  }

  private RunningEngine start() {
    return RunningEngine.embedded(folder, "--config", week.resolve("lowtide.yaml"));
  }

  @Test
  void loadedAtFullSpeedItGivesTheReportAndReplaysIncidentsAndARestartChangesNothing()
      throws IOException {
    StoredWeek stored = new StoredWeek(week);
    List<JsonNode> events;
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      engine.load(week);
      engine.awaitFiguresOf(report);
      events = engine.values("limit-events");
      EventChains.assertUnbroken(events);
      EventChains.assertIncidentsOfReplay(week, events);
      assertThat(engine.records("rejects")).isEmpty();
      assertThat(engine.get("/metrics").body()).contains("lowtide_ticks_total 628648.0");
      assertThat(engine.process().stop()).isZero();
    }
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      engine.load(week.resolve("fills.csv"), "--config", week.resolve("lowtide.yaml"));
      await()
          .during(Duration.ofSeconds(2))
          .until(() -> engine.values("limit-events").equals(events));
      engine.awaitFiguresOf(report);
      stored.check(engine.address(), events);
      assertEveryMinuteIsDrawn(engine, stored);
    }
    aNewDatabaseThatIsDownAtTheStartFillsFromTheTopics(stored, events);
  }

  private static void assertEveryMinuteIsDrawn(RunningEngine engine, StoredWeek stored) {
    String name = "fund/equity/long";
    NavigableMap<Instant, Double> drawn =
        DrawnChart.of(engine.address(), "portfolio?name=" + name).solid();
    assertThat(
            drawn.subMap(
                Instant.parse("2013-10-11T13:30:00Z"), Instant.parse("2013-10-11T20:00:00Z")))
        .hasSize(390);
    Map.Entry<Instant, Double> noon = drawn.floorEntry(Instant.parse("2013-10-11T16:00:00Z"));
    assertThat(noon.getValue())
        .isCloseTo(
            StoredWeek.of(name, stored.report(noon.getKey().toString()).get("portfolios"))
                .at("/0/oamlr")
                .asDouble(),
            withinPercentage(1e-6));
  }

  private void aNewDatabaseThatIsDownAtTheStartFillsFromTheTopics(
      StoredWeek stored, List<JsonNode> events) throws IOException {
    try (Postgres postgres = new Postgres()) {
      Path settings =
          Files.writeString(
              folder.resolve("postgres.yaml"),
              "history: {url: '%s', username: lowtide, password: %s}"
                  .formatted(postgres.newDatabase(), Postgres.PASSWORD));
      postgres.stop();
      try (RunningEngine engine = RunningEngine.embedded(folder, "--config", settings)) {
        engine.awaitFiguresOf(report);
        assertThat(engine.get("/api/v1/risk?at=2013-10-09").statusCode()).isEqualTo(503);
        assertThat(engine.get("/metrics").body())
            .containsPattern("\nlowtide_history_behind_seconds [1-9]");
        postgres.start();
        stored.check(engine.address(), events);
        assertThat(engine.process().err())
            .containsOnlyOnce("History is not being written")
            .doesNotContain(Postgres.PASSWORD);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quotes trades bars instruments positions fills limits",
        "limits fills positions trades quotes instruments bars"
      })
  void anotherClientMayWriteWholeTopicsWithoutKeysInAnyOrder(String order) throws Exception {
    Path kcat = Programs.find("kcat");
    Config config = ConfigLoader.load(week.resolve("lowtide.yaml"), Map.of());
    Map<String, StringBuilder> lines = new HashMap<>();
    DataSet data = Cli.open(week);
    Consumer<Input> write =
        input ->
            lines
                .computeIfAbsent(input.kind().label(), kind -> new StringBuilder())
                .append(new String(InputEncoder.encode(input), UTF_8))
                .append('\n');
    data.instruments().stream().map(Input.OfInstrument::new).forEach(write);
    data.limits().stream().map(Input.OfLimit::new).forEach(write);
    Timeline.play(data, config.settings(), (time, input) -> write.accept(input));
    try (RunningEngine engine = start()) {
      for (String kind : order.split(" ", -1)) {
        Path file = Files.writeString(folder.resolve(kind + ".jsonl"), lines.get(kind));
        Process writer =
            new ProcessBuilder(
                    kcat.toString(),
                    "-P",
                    "-b",
                    engine.bootstrapServers(),
                    "-t",
                    "lowtide." + kind,
                    "-l",
                    file.toString())
                .inheritIO()
                .start();
        assertThat(writer.waitFor()).isZero();
      }
      engine.awaitFiguresOf(report);
      assertThat(engine.records("rejects")).isEmpty();
    }
  }

  /** Four times the documented speed, so a fill meets a market up to a few minutes off. */
  @Test
  void loadedAtAPaceItTellsTheStoryOfTheWeek() {
    try (RunningEngine engine = start()) {
      engine.load(week, "--speed", 2400);
      engine.awaitFiguresOf(report);
      OctoberStory.check(engine.values("limit-events"), 2);
    }
  }
}
