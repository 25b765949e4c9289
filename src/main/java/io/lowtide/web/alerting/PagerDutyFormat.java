package io.lowtide.web.alerting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.web.view.JsonTrees;
import java.util.List;

/**
 * PagerDuty's Events API v2. An incident, a liquidity alert or an escalation opens one page and
 * resolves it. An escalation has a key of its own, since a trigger on its incident's open page
 * would wake nobody.
 */
final class PagerDutyFormat implements WebhookFormat {
  private final String routingKey;

  PagerDutyFormat(String routingKey) {
    this.routingKey = routingKey;
  }

  @Override
  public boolean wants(JsonNode record) {
    return record.has("kind") || record.hasNonNull("incidentId");
  }

  @Override
  public byte[] body(List<Posted> records) {
    JsonNode record = records.get(0).json();
    boolean isAlert = record.has("kind");
    String kind = "BREACH";
    String key = record.path("incidentId").asText();
    boolean opens = record.path("state").asText().equals("BREACH");
    if (isAlert) {
      kind = record.path("kind").asText();
      key = kind + ":" + record.path("symbol").asText();
      opens = record.path("active").asBoolean();
    } else if (record.has("escalated")) {
      kind = "ESCALATION";
      key = kind + ":" + key;
      opens = record.path("escalated").asBoolean();
    }
    ObjectNode event =
        JsonTrees.object()
            .put("routing_key", routingKey)
            .put("event_action", opens ? "trigger" : "resolve")
            .put("dedup_key", key);
    if (opens) {
      event
          .putObject("payload")
          .put("summary", EventText.of(record))
          .put("source", record.path(isAlert ? "symbol" : "portfolio").asText())
          .put(
              "severity",
              !isAlert || kind.equals(AlertKind.FEED_SILENT.name()) ? "critical" : "warning")
          .put("class", kind)
          .set("custom_details", record);
    }
    return JsonTrees.bytes(event);
  }
}
