package io.lowtide.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.EventChains;
import io.lowtide.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Reads the outputs with {@code read_committed} and none of the engine's code, and holds them to
 * what the load says that it sent.
 */
final class Auditor implements AutoCloseable {
  private static final List<String> TOPICS =
      List.of(
          "portfolio-risk",
          "position-risk",
          "limit-events",
          "liquidity-alerts",
          "audit",
          "rejects");

  private final KafkaConsumer<String, String> consumer;
  private final Thread thread = new Thread(this::follow, "auditor");
  private final Map<String, JsonNode> portfolios = new TreeMap<>();
  private final Map<String, JsonNode> positions = new TreeMap<>();
  private final List<JsonNode> events = new ArrayList<>();
  private final List<String> alertsAndAuditEntries = new ArrayList<>();
  private final List<JsonNode> rejects = new ArrayList<>();

  Auditor(String bootstrapServers) {
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers", bootstrapServers,
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest"),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(TOPICS.stream().map(name -> new TopicPartition("lowtide." + name, 0)).toList());
    thread.start();
  }

  private void follow() {
    try (consumer) {
      while (true) {
        consumer.poll(Duration.ofSeconds(1)).forEach(this::take);
      }
    } catch (WakeupException closing) {
      // The way out.
    }
  }

  private synchronized void take(ConsumerRecord<String, String> record) {
    JsonNode value = record.value() == null ? null : Json.parse(record.value());
    switch (record.topic()) {
      case "lowtide.portfolio-risk" -> portfolios.compute(record.key(), (key, before) -> value);
      case "lowtide.position-risk" -> positions.compute(record.key(), (key, before) -> value);
      case "lowtide.limit-events" -> events.add(value);
      case "lowtide.liquidity-alerts" -> alertsAndAuditEntries.add(value.get("eventId").asText());
      case "lowtide.audit" ->
          alertsAndAuditEntries.add(
              value.get("action") + " " + value.get("limit") + value.get("incidentId"));
      default -> rejects.add(value);
    }
  }

  /** Every book's figures rest on a tick and a fill that were sent after the mark. */
  synchronized void assertFresherThan(Load.Mark mark) {
    for (int i = 0; i < Script.BOOKS; i++) {
      JsonNode position = position(i);
      assertThat(position.path("quantity").asLong()).isGreaterThan(mark.quantities().get(i));
      assertThat(Instant.parse(position.path("ts").asText())).isAfter(mark.marketTime());
    }
  }

  synchronized void assertHasBeenOk(String limit) {
    assertThat(eventsOf(limit, "OK")).isNotEmpty();
  }

  private List<JsonNode> eventsOf(String limit, String state) {
    return events.stream()
        .filter(event -> event.get("limit").asText().equals(limit))
        .filter(event -> event.get("state").asText().equals(state))
        .toList();
  }

  /** What must hold at every moment. */
  synchronized void assertNothingRepeated() {
    EventChains.assertUnbroken(events);
    assertThat(alertsAndAuditEntries).doesNotHaveDuplicates();
    assertThat(rejects.size() - rejected().size()).as("rejects seen twice").isZero();
  }

  /** What must hold once the engines have read everything. */
  synchronized void assertComplete(Load load, JsonNode report) {
    for (int i = 0; i < Script.BOOKS; i++) {
      assertThat(position(i).path("quantity").asDouble())
          .as("the fills of %s", Script.book(i))
          .isEqualTo((double) load.script.quantities[i]);
      assertThat(position(i).path("dailyVolume").asDouble())
          .as("the volume of %s", Script.symbol(i))
          .isEqualTo((double) load.script.volumes[i]);
    }
    assertThat(Json.differences(report.get("portfolios"), published())).isEmpty();
    assertThat(rejected().equals(load.bad)).as("the rejects are the bad records").isTrue();
    load.script.breaches.forEach(
        (limit, planted) ->
            assertThat(eventsOf(limit, "BREACH")).as("the breaches of %s", limit).hasSize(planted));
    Map<String, String> lastStates = new HashMap<>();
    events.forEach(
        event -> lastStates.put(event.get("limit").asText(), event.get("state").asText()));
    // No limit ends within its hysteresis, where a report's state could differ.
    report
        .get("limits")
        .forEach(
            limit ->
                assertThat(lastStates)
                    .containsEntry(limit.get("limit").asText(), limit.get("state").asText()));
    assertNothingRepeated();
  }

  synchronized int events() {
    return events.size();
  }

  private JsonNode position(int index) {
    return positions.getOrDefault(
        Script.book(index) + "|" + Script.symbol(index), MissingNode.getInstance());
  }

  private Map<String, String> rejected() {
    Map<String, String> texts = new HashMap<>();
    for (JsonNode reject : rejects) {
      texts.put(
          reject.get("topic").asText() + "/" + reject.get("partition") + "/" + reject.get("offset"),
          new String(Base64.getDecoder().decode(reject.get("valueBase64").asText()), UTF_8));
    }
    return texts;
  }

  private JsonNode published() {
    ArrayNode all = JsonNodeFactory.instance.arrayNode();
    portfolios.forEach(
        (name, portfolio) -> {
          ObjectNode copy = portfolio.deepCopy();
          ArrayNode its = copy.putArray("positions");
          positions.values().stream()
              .filter(position -> position.get("portfolio").asText().equals(name))
              .forEach(its::add);
          all.add(copy);
        });
    return all;
  }

  @Override
  public void close() {
    consumer.wakeup();
  }
}
