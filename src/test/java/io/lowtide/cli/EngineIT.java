package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.EventChains;
import io.lowtide.Inputs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar and a real broker, on made-up data. */
class EngineIT {
  @TempDir Path folder;

  @Test
  void theDemoShowsMovingFiguresAndALiquidityBreachAndStopsCleanly() {
    try (JarProcess demo = new JarProcess(folder, Map.of(), "demo", "--port", 0)) {
      await()
          .atMost(RunningEngine.PATIENCE)
          .until(() -> demo.out().matches("(?s).*BREACH at \\S+ cause LIQUIDITY.*"));
      assertThat(demo.out()).contains("SIMULATED");
      assertThat(demo.out().lines().filter(line -> line.startsWith("fund ")).distinct())
          .hasSizeGreaterThan(1);
      assertThat(demo.stop()).isZero();
      assertThat(demo.err()).doesNotContain("ERROR", "Exception");
    }
  }

  @Test
  void killedAndStartedAgainWithNoLocalStateItCarriesOnWhereItWas() throws IOException {
    Inputs inputs =
        new Inputs()
            .steadyHistory("A")
            .steadyHistory("B")
            .position("08:00:00", "fund/x", "A", 10_000)
            .position("08:00:00", "fund/y", "B", 300_000)
            .limit("L", "fund/x", "oamlr", 30_000);
    for (int minute = 10; minute < 50; minute++) {
      inputs
          .quote("10:" + minute + ":00", "A", 99.9, 100.1)
          .trade("10:" + minute + ":00", "B", 100, 50);
    }
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      engine.send(inputs.lines());
      engine.awaitFiguresOf(inputs.report());
      int sent = inputs.lines().size();
      engine.send(
          inputs.fill("10:50:00", "F", 0, "fund/x", "A", 10_000).lines().subList(sent, sent + 1));
      engine.awaitFiguresOf(inputs.report());
    }
    try (Stream<Path> state = Files.walk(folder.resolve("lowtide-data/state"))) {
      for (Path path : state.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
    int sent = inputs.lines().size();
    inputs
        .fill("10:50:00", "F", 0, "fund/x", "A", 10_000)
        .quote("10:47:30", "A", 99, 101)
        .trade("10:52:00", "B", 100, 50)
        .fill("10:51:00", "F", 1, "fund/x", "A", 0);
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      engine.send(inputs.lines().subList(sent, inputs.lines().size()));
      engine.awaitFiguresOf(inputs.report());
      List<JsonNode> events = engine.values("limit-events");
      EventChains.assertUnbroken(events);
      assertThat(events).filteredOn(event -> !event.get("incidentId").isNull()).hasSize(2);
    }
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored")
  void hugeRecordsHugePortfoliosAndUsersMistakesAreAllSurvived() throws Exception {
    try (RunningEngine engine = RunningEngine.embedded(folder)) {
      try (KafkaProducer<String, String> producer = engine.producer()) {
        producer.send(new ProducerRecord<>("lowtide.quotes", "\0".repeat(1_040_000))).get();
      }
      Inputs inputs = new Inputs().limit("L", "fund", "oamlr", 1);
      for (int i = 0; i < 10_000; i++) {
        inputs
            .position("08:00:00", "fund", "SYMBOL-" + i, 100)
            .quote("10:00:00", "SYMBOL-" + i, 9.99, 10.01);
      }
      engine.send(inputs.lines());
      engine.awaitFiguresOf(inputs.report());
      JsonNode reject = engine.values("rejects").get(0);
      assertThat(reject.get("truncated").asBoolean()).isTrue();
      assertThat(reject.get("size").asInt()).isEqualTo(1_040_000);

      assertThat(engine.get("/health/live").statusCode()).isEqualTo(200);
      assertThat(engine.get("/health/ready").statusCode()).isEqualTo(200);
      assertThat(engine.get("/api/v1/risk?portfolio=other").statusCode()).isEqualTo(404);

      int httpPort = URI.create(engine.address()).getPort();
      int kafkaPort = URI.create("//" + engine.bootstrapServers()).getPort();
      assertFailsInOneLine("port " + httpPort, "run", "--embedded", "--port", httpPort);
      assertFailsInOneLine("in use by another engine", "run", "--embedded", "--port", 0);
      assertFailsInOneLine(
          "port " + kafkaPort,
          "run",
          "--embedded",
          "--port",
          0,
          "--kafka-port",
          kafkaPort,
          "--data-dir",
          "other");
    }
  }

  @Test
  void aBrokerThatDoesNotAnswerIsOneLine() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String hosts = "127.0.0.1:" + silent.getLocalPort();
      assertFailsInOneLine(
          "cannot reach Kafka at " + hosts, "run", "--port", 0, "--bootstrap-servers", hosts);
    }
  }

  private void assertFailsInOneLine(String words, Object... args) {
    try (JarProcess process = new JarProcess(folder, Map.of(), args)) {
      assertThat(process.exitStatus()).isEqualTo(1);
      assertThat(process.err().lines()).singleElement().asString().contains(words);
    }
  }
}
