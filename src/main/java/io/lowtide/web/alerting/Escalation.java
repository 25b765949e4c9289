package io.lowtide.web.alerting;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.limits.ChangeNote;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.AuditEntry.Action;
import io.lowtide.records.output.Delivery;
import io.lowtide.web.view.IncidentAct;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Escalates the incidents that nobody has acknowledged in time. An escalation is first an entry in
 * the audit trail, and is posted when it is read back from there, so a restart loses none.
 *
 * @param hasWholeTrail whether the view has read all that the audit trail holds now
 * @param trail returns once Kafka has the entry
 */
public record Escalation(
    ReadModel view, BooleanSupplier hasWholeTrail, Consumer<AuditEntry> trail, Webhook webhook) {
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final ChangeNote NOTE = new ChangeNote("lowtide", null);

  /** For one instance at a time to call. */
  public void recordOverdue() {
    if (view.incidents().toEscalate().isEmpty() || !hasWholeTrail.getAsBoolean()) {
      return;
    }
    for (ObjectNode incident : view.incidents().toEscalate()) {
      ObjectNode to = JsonTrees.object().put("webhook", view.config().incidents().escalateTo());
      trail.accept(
          new IncidentAct(Action.INCIDENT_ESCALATED, NOTE, to, idOf("escalated", incident))
              .on(incident, view.heartbeats().wallClock()));
    }
  }

  /**
   * Posts, or passes over, some of the first entries. Each try goes by how the incident stands
   * then, so one that was acknowledged while the receiver was down wakes nobody.
   */
  public Delivery deliver(List<Delivery.Published> entries, int attempt)
      throws InterruptedException {
    if (!hasWholeTrail.getAsBoolean()) {
      return new Delivery(0, PAUSE);
    }
    List<Delivery.Published> messages = new ArrayList<>();
    int passedOver = 0;
    for (Delivery.Published entry : entries) {
      ObjectNode message = messageFor(entry.record());
      if (message == null && messages.isEmpty()) {
        passedOver++;
      } else if (message == null || passedOver > 0) {
        break;
      } else {
        messages.add(new Delivery.Published(JsonTrees.bytes(message), entry.at()));
      }
    }
    return messages.isEmpty()
        ? new Delivery(passedOver, Duration.ZERO)
        : webhook.deliver(messages, attempt);
  }

  /** The incident, if the entry starts its escalation or ends it. */
  private @Nullable ObjectNode messageFor(byte[] record) {
    JsonNode entry;
    try {
      entry = JsonTrees.parse(record);
    } catch (UncheckedIOException | IllegalArgumentException stray) {
      return null;
    }
    ObjectNode incident = view.incidents().get(entry.path("incidentId").asText());
    if (incident == null || !incident.hasNonNull("escalatedAt")) {
      return null;
    }
    boolean acknowledged = incident.hasNonNull("acknowledgedBy");
    boolean active = incident.path("open").asBoolean() && !acknowledged;
    Action news =
        active
            ? Action.INCIDENT_ESCALATED
            : acknowledged ? Action.INCIDENT_ACKNOWLEDGED : Action.INCIDENT_CLOSED;
    if (!entry.path("action").asText().equals(news.name())
        || (active && !incident.get("escalatedAt").equals(entry.get("ts")))) {
      return null;
    }
    return JsonTrees.record()
        .put("eventId", idOf(active ? "escalated" : "ended", incident))
        .put("ts", entry.path("ts").asText())
        .put("escalated", active)
        .setAll(incident.remove(List.of("history", "entries")));
  }

  private static String idOf(String what, JsonNode incident) {
    String seed = what + '\n' + incident.path("incidentId").asText();
    return UUID.nameUUIDFromBytes(seed.getBytes(UTF_8)).toString();
  }
}
