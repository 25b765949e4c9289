package io.lowtide;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The guarantee on limit events. */
public final class EventChains {
  private EventChains() {}

  /**
   * No id is repeated, and each of a limit's events starts from the state that the last one left.
   */
  public static void assertUnbroken(List<JsonNode> eventsAndAlerts) {
    List<JsonNode> events = eventsAndAlerts.stream().filter(each -> !each.has("kind")).toList();
    assertThat(events.stream().map(event -> event.get("eventId").asText())).doesNotHaveDuplicates();
    Map<List<JsonNode>, String> states = new HashMap<>();
    for (JsonNode event : events) {
      String before =
          states.put(
              List.of(event.get("limit"), event.get("portfolio")), event.get("state").asText());
      assertThat(event.get("previous").textValue()).as("%s", event).isEqualTo(before);
      assertThat(event.get("state").asText()).isNotEqualTo(before);
    }
  }
}
