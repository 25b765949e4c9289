package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lowtide.Json;
import io.lowtide.web.Client;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks an engine's history of the real week against the commands, which read its files. */
final class StoredWeek {
  private static final String LAST_TICK = "2013-10-12T00:00:00.999Z";

  private final Path week;
  private final Map<List<Object>, JsonNode> commands = new HashMap<>();

  StoredWeek(Path week) {
    this.week = week;
  }

  JsonNode report(String at) {
    return run("report", week, "--at", at, "--format", "json");
  }

  private JsonNode run(Object... args) {
    return commands.computeIfAbsent(List.of(args), unused -> Cli.run(args).json());
  }

  /**
   * @param events all that the engine has published
   */
  void check(String address, List<JsonNode> events) {
    Client client = new Client(address);
    List<String> ends =
        await()
            .atMost(RunningEngine.PATIENCE)
            .until(() -> daysEnds(client), times -> times.contains(LAST_TICK));
    // An engine that is not told the time zone also ends a Saturday, whose one tick is the last.
    assertThat(ends).hasSizeBetween(5, 6);
    await()
        .until(
            () ->
                client
                    .get("risk?at=" + LAST_TICK)
                    .json()
                    .get("storedTimes")
                    .findValuesAsText("ts")
                    .stream()
                    .allMatch(LAST_TICK::equals));
    for (String at : ends) {
      JsonNode stored = client.get("risk?at=" + at).json();
      assertThat(stored.get("storedTimes").findValuesAsText("ts")).containsOnly(at);
      assertThat(Json.differences(report(at), stored)).as(at).isEmpty();
    }

    List<JsonNode> openings =
        events.stream().filter(event -> event.get("state").asText().equals("BREACH")).toList();
    assertThat(openings).isNotEmpty();
    await()
        .untilAsserted(
            () ->
                assertThat(client.get("incidents?before=").json().get("incidents"))
                    .hasSameSizeAs(openings));
    for (JsonNode opening : openings) {
      String portfolio = opening.get("portfolio").asText();
      String at = opening.get("ts").asText();
      JsonNode stored = client.get("risk?portfolio=" + portfolio + "&at=" + at).json();
      assertThat(stored.get("storedAt").asText()).isEqualTo(at);
      for (String list : List.of("portfolios", "limits")) {
        assertThat(Json.differences(of(portfolio, report(at).get(list)), stored.get(list)))
            .as(at)
            .isEmpty();
      }
    }
    String portfolio = openings.get(openings.size() - 1).get("portfolio").asText();
    String incident = openings.get(openings.size() - 1).get("ts").asText();
    String monday = ends.get(0);
    for (String to : List.of(incident, LAST_TICK)) {
      JsonNode command =
          run(
              "explain",
              week,
              "--portfolio",
              portfolio,
              "--from",
              monday,
              "--to",
              to,
              "--format",
              "json");
      JsonNode route =
          client.get("explain?portfolio=%s&from=%s&to=%s".formatted(portfolio, monday, to)).json();
      assertThat(Json.differences(command, route)).as(to).isEmpty();
    }
  }

  private static List<String> daysEnds(Client client) {
    return Json.parse(client.get("stored-times?portfolio=fund").body())
        .path("times")
        .valueStream()
        .filter(time -> time.get("occasion").asText().equals("DAY_END"))
        .map(time -> time.get("ts").asText())
        .toList();
  }

  static ArrayNode of(String portfolio, JsonNode list) {
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll(
            list.valueStream()
                .filter(each -> each.get("portfolio").asText().equals(portfolio))
                .toList());
  }
}
