package io.lowtide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.web.Client;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two instances on one broker, and a book with room for 60 more shares. */
class PreTradeIT {
  private static final int RACES = 10;

  @TempDir Path folder;
  @AutoClose private TwoInstances instances;

  private void send(Inputs inputs) {
    try (InputPublisher publisher = new InputPublisher(instances.cluster())) {
      inputs
          .lines()
          .forEach(line -> publisher.send(line.kind(), null, line.json().getBytes(UTF_8)));
      publisher.flush();
    }
  }

  private static JsonNode check(Client client, int quantity, String orderId) {
    String reserving = orderId == null ? "" : ",'orderId':'" + orderId + "','reserveFor':'10m'";
    String order = "{'portfolio':'fund/book','trades':[{'symbol':'A','quantity':%d}]%s}";
    return client.post("pre-trade", order.formatted(quantity, reserving)).json();
  }

  private static void eventually(ThrowingRunnable check) {
    await().atMost(RunningEngine.PATIENCE).untilAsserted(check);
  }

  private static void awaitDecision(Client client, int quantity, String decision) {
    eventually(
        () ->
            assertThat(check(client, quantity, null).get("decision").asText()).isEqualTo(decision));
  }

  /** Returns the id of the one that holds the headroom. */
  private static String race(Client one, Client other, int round) {
    CompletableFuture<JsonNode> sent =
        CompletableFuture.supplyAsync(() -> check(other, 40, "b" + round));
    List<JsonNode> answers = List.of(check(one, 40, "a" + round), sent.join());

    assertThat(answers).filteredOn(answer -> answer.hasNonNull("reservedUntil")).hasSize(1);
    // On a busy machine the engine may fall behind, which makes the pass an UNKNOWN.
    assertThat(
            answers.stream()
                .map(answer -> answer.get("decision").asText())
                .sorted()
                .toList()
                .toString())
        .isIn("[BLOCK, PASS]", "[BLOCK, UNKNOWN]");
    return (answers.get(0).hasNonNull("reservedUntil") ? "a" : "b") + round;
  }

  @Test
  void oneOfTwoOrdersGetsTheLastHeadroomAndHoldsItThroughARestartUntilItsFill() {
    instances = new TwoInstances(folder);
    Client one = instances.startFirst(Config.DEFAULTS);
    Client other = instances.startSecond(Config.DEFAULTS);
    send(
        new Inputs()
            .steadyHistory("A")
            .fill("10:00:00", "opening", 0, "fund/book", "A", 40)
            .limit("cap", "fund", "grossExposure", 10_000));
    for (Client client : List.of(one, other)) {
      awaitDecision(client, 61, "BLOCK");
      awaitDecision(client, 40, "PASS");
    }

    for (int round = 0; round < RACES; round++) {
      String winner = race(one, other, round);
      List.of(one, other)
          .forEach(it -> it.send("DELETE", "reservations?orderId=" + winner, "").json());
    }
    String winner = race(one, other, RACES);

    Client restarted = instances.startSecond(Config.DEFAULTS);
    awaitDecision(restarted, 21, "BLOCK");
    assertThat(check(restarted, 40, winner).get("repeated").asBoolean()).isTrue();

    send(
        new Inputs()
            .add(
                Kind.FILLS,
                "ts",
                Inputs.at("10:01:00"),
                "id",
                "F",
                "portfolio",
                "fund/book",
                "symbol",
                "A",
                "quantity",
                40,
                "orderId",
                winner));
    await()
        .atMost(RunningEngine.PATIENCE)
        .until(
            () -> {
              assertThat(check(restarted, 21, null).get("decision").asText()).isEqualTo("BLOCK");
              return restarted.get("reservations").json().get("reservations").isEmpty();
            });
    awaitDecision(restarted, 5, "PASS");
    assertThat(recordedOrders()).contains("a0", "b0");
  }

  private List<String> recordedOrders() {
    List<String> ids = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> reader = instances.cluster().reader(Map.of())) {
      reader.assign(List.of(new TopicPartition("lowtide.pre-trade", 0)));
      await()
          .pollInSameThread()
          .atMost(RunningEngine.PATIENCE)
          .until(
              () -> {
                reader
                    .poll(Duration.ofMillis(100))
                    .forEach(record -> ids.add(Json.parse(record.value()).get("orderId").asText()));
                return ids.contains("a" + RACES) && ids.contains("b" + RACES);
              });
    }
    return ids;
  }
}
