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
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Holds the engine's outputs to what a script says that it sent, with none of the engine's code.
 */
final class Auditor {
  private final Map<String, JsonNode> portfolios = new TreeMap<>();
  private final Map<String, JsonNode> positions = new TreeMap<>();
  private final List<JsonNode> events = new ArrayList<>();
  private final List<String> alertsAndAuditEntries = new ArrayList<>();
  private final List<JsonNode> rejects = new ArrayList<>();

  /**
   * @param value null for a tombstone
   */
  synchronized void take(String topic, String key, JsonNode value) {
    switch (topic) {
      case "lowtide.portfolio-risk" -> portfolios.compute(key, (same, before) -> value);
      case "lowtide.position-risk" -> positions.compute(key, (same, before) -> value);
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
  synchronized void assertComplete(Script script, Map<String, String> bad, JsonNode report) {
    for (int i = 0; i < Script.BOOKS; i++) {
      assertThat(position(i).path("quantity").asDouble())
          .as("the fills of %s", Script.book(i))
          .isEqualTo((double) script.quantities[i]);
      assertThat(position(i).path("dailyVolume").asDouble())
          .as("the volume of %s", Script.symbol(i))
          .isEqualTo((double) script.volumes[i]);
    }
    assertFiguresOf(report);
    assertThat(rejected().equals(bad)).as("the rejects are the bad records").isTrue();
    script.breaches.forEach(
        (limit, planted) ->
            assertThat(eventsOf(limit, "BREACH")).as("the breaches of %s", limit).hasSize(planted));
    Map<String, String> lastStates = new HashMap<>();
    events.forEach(event -> lastStates.put(nameOf(event), event.get("state").asText()));
    // No limit ends within its hysteresis, where a report's state could differ.
    report
        .get("limits")
        .forEach(
            limit ->
                assertThat(lastStates).containsEntry(nameOf(limit), limit.get("state").asText()));
    assertNothingRepeated();
  }

  private static String nameOf(JsonNode status) {
    return status.get("limit").asText() + " on " + status.get("portfolio").asText();
  }

  /** Each opening and each end of a breach, as its limit, its time and the new state. */
  synchronized List<String> incidents() {
    return events.stream()
        .filter(event -> event.hasNonNull("incidentId"))
        .map(
            event ->
                String.join(
                    " ",
                    event.get("limit").asText(),
                    event.get("ts").asText(),
                    event.get("state").asText().equals("BREACH") ? "opens" : "ends"))
        .sorted()
        .toList();
  }

  synchronized void assertFiguresOf(JsonNode report) {
    assertThat(Json.differences(report.get("portfolios"), published())).isEmpty();
  }

  /** By its last event, with the flag of an incomplete load if it has that. */
  synchronized String stateOf(String limit) {
    JsonNode last =
        events.stream()
            .filter(event -> event.get("limit").asText().equals(limit))
            .reduce((first, second) -> second)
            .orElseThrow();
    return last.get("state").asText()
        + (last.get("flags").toString().contains("LOAD_INCOMPLETE") ? " LOAD_INCOMPLETE" : "");
  }

  synchronized double grossExposureOf(String portfolio) {
    return portfolios.get(portfolio).get("grossExposure").asDouble();
  }

  synchronized double dailyVolumeOf(String portfolio, String symbol) {
    return positions.get(portfolio + "|" + symbol).get("dailyVolume").asDouble();
  }

  synchronized List<JsonNode> allEvents() {
    return List.copyOf(events);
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

  synchronized int rejects() {
    return rejects.size();
  }

  /** The last records, as a report's list of portfolios. */
  synchronized JsonNode published() {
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
}
