package io.lowtide.faults;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lowtide.EventChains;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.SharedData;
import io.lowtide.cli.Cli;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.market.Nanos;
import io.lowtide.web.DrawnChart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code lowtide load} as a process, against real engines. */
class LoadsIT {
  private static final int BOOKS = 60;
  private static final int SYMBOLS = 1_000;

  @TempDir Path folder;

  @Test
  void threeInstancesOneWithTwoThreadsOpenTheIncidentsOfReplay() {
    Path week = SharedData.path("data/us-2013-10");
    try (Fleet fleet = Fleet.of(3, folder)) {
      fleet.awaitReady();
      Auditor auditor = new Auditor();
      try (OutputFollower unused = new OutputFollower(fleet.bootstrapServers(), auditor)) {
        Cli load = Cli.run("load", week, "--bootstrap-servers", fleet.bootstrapServers());
        assertThat(load.status()).as(load.err()).isZero();
        JsonNode report = Cli.run("report", week, "--format", "json").json();
        fleet.awaitThat("all is read", () -> auditor.assertFiguresOf(report));

        EventChains.assertIncidentsOfReplay(week, auditor.allEvents());
      }
    }
  }

  @Test
  void anEngineThatIsKilledDuringAPacedLoadChartsEveryMinuteOnceItHasCaughtUp() throws IOException {
    int minutes = 12;
    Inputs inputs = new Inputs().steadyHistory("A").position("10:00:00", "fund", "A", 1e5);
    inputs.limit("cap", "fund", "oamlr", 1e9);
    Instant start = Instant.parse(Inputs.at("10:00:00"));
    for (int second = 0; second < 60 * minutes; second++) {
      double price = 100 + second / 200.0;
      inputs.quote(start.plusSeconds(second).toString(), "A", price - 0.01, price + 0.01);
    }
    Path data = Files.createDirectory(folder.resolve("day"));
    for (Inputs.Line line : inputs.lines()) {
      Files.write(
          data.resolve(line.kind().label() + ".jsonl"), List.of(line.json()), CREATE, APPEND);
    }
    ArrayNode expected = JsonNodeFactory.instance.arrayNode();
    for (int minute = 1; minute <= minutes; minute++) {
      Instant last = start.plusSeconds(60L * minute - 1);
      expected
          .addObject()
          .put("ts", last.toString())
          .set("oamlr", inputs.reportAt(Nanos.of(last)).at("/portfolios/0/oamlr"));
    }

    try (Fleet fleet = Fleet.of(1, folder)) {
      fleet.awaitReady();
      Fleet.Seat seat = fleet.running().get(0);
      Supplier<JsonNode> points =
          () -> Json.parse(seat.get("/api/v1/history?portfolio=fund").body()).path("points");
      CompletableFuture<Cli> load =
          CompletableFuture.supplyAsync(
              () ->
                  Cli.run(
                      "load",
                      data,
                      "--speed",
                      60,
                      "--bootstrap-servers",
                      fleet.bootstrapServers()));
      fleet.awaitThat("it has begun", () -> assertThat(points.get()).hasSizeGreaterThan(1));
      assertThat(load).isNotDone();
      seat.kill();
      seat.start();
      assertThat(load.join().status()).isZero();
      fleet.awaitThat(
          "it has caught up", () -> assertThat(Json.differences(expected, points.get())).isEmpty());
      assertThat(points.get()).noneMatch(point -> point.path("inDoubt").asBoolean());
      DrawnChart chart = DrawnChart.of("http://127.0.0.1:" + seat.port, "portfolio?name=fund");
      assertThat(chart.solid()).hasSize(minutes);
      assertThat(chart.shades()).isEmpty();
    }
  }

  @Test
  void aLoadOfPositionsThatIsStoppedOrKilledOpensNoIncident() throws IOException {
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      Inputs opening = new Inputs().position("09:00:00", "fund/rest", "S0", 10);
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        opening.add(Kind.INSTRUMENTS, "symbol", "S" + symbol, "volatility", 0.01);
        opening.bar(Inputs.TODAY.minusDays(3), "S" + symbol, 100);
      }
      engine.send(opening.limit("net", "fund", "grossExposure", 10_000).lines());
      awaitLimit(engine, "OK");

      try (JarProcess load = stoppedHalfWay(engine, positions(1_000))) {
        awaitLimit(engine, "UNKNOWN", "LOAD_INCOMPLETE");
        Script.sleep(Duration.ofSeconds(15));
        load.signal("CONT");
        assertThat(load.output()).contains("60,000 positions");
      }
      awaitLimit(engine, "OK");

      Path file = positions(2_000);
      stoppedHalfWay(engine, file).kill();
      awaitLimit(engine, "UNKNOWN", "LOAD_INCOMPLETE");
      assertThat(engine.get("/metrics").body()).contains("lowtide_loads_incomplete 1");
      engine.load(file);
      awaitLimit(engine, "OK");

      assertThat(engine.values("limit-events")).noneMatch(event -> event.hasNonNull("incidentId"));
      await()
          .atMost(RunningEngine.PATIENCE)
          .until(() -> grossExposures(engine).contains(2_000 * 100.0 * SYMBOLS));
    }
  }

  private static List<Double> grossExposures(RunningEngine engine) {
    return engine.values("portfolio-risk").stream()
        .map(each -> each.get("grossExposure").asDouble())
        .toList();
  }

  /** The first half of the books are long, and the second half hedge them. */
  private Path positions(int quantity) throws IOException {
    StringBuilder rows = new StringBuilder("portfolio,symbol,quantity\n");
    for (int book = 0; book < BOOKS; book++) {
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        rows.append(
            "fund/b%02d,S%d,%d\n".formatted(book, symbol, book < BOOKS / 2 ? quantity : -quantity));
      }
    }
    return Files.writeString(folder.resolve("positions.csv"), rows);
  }

  /** Stops the process once some of its records are in the topic, which is before their end. */
  private JarProcess stoppedHalfWay(RunningEngine engine, Path file) {
    TopicPartition topic = new TopicPartition("lowtide.positions", 0);
    try (KafkaConsumer<byte[], byte[]> reader =
        new Cluster(engine.bootstrapServers(), Config.DEFAULTS).reader(Map.of())) {
      LongSupplier end = () -> reader.endOffsets(List.of(topic)).get(topic);
      long before = end.getAsLong();
      // With so little room, it cannot run far ahead of the broker.
      JarProcess load =
          new JarProcess(
              folder,
              Map.of("LOWTIDE_KAFKA_BUFFER_MEMORY", "32768", "LOWTIDE_KAFKA_BATCH_SIZE", "4096"),
              "load",
              file,
              "--bootstrap-servers",
              engine.bootstrapServers());
      await()
          .atMost(RunningEngine.PATIENCE)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(5))
          .failFast(load::assertRunning)
          .until(() -> end.getAsLong() > before + 100);
      load.signal("STOP");
      assertThat(end.getAsLong() - before).isLessThan((long) BOOKS * SYMBOLS);
      return load;
    }
  }

  private static void awaitLimit(RunningEngine engine, String... words) {
    await()
        .atMost(RunningEngine.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () -> assertThat(engine.values("limit-status")).last().asString().contains(words));
  }
}
