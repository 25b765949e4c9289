package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.IncidentSettings;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who has an incident in hand, and whether they answered in time. Times are the wall clock's. */
final class Handling {
  private final IncidentSettings settings;
  private final Set<String> requests = new HashSet<>();
  private @Nullable String owner;
  private @Nullable String acknowledgedBy;
  private long publishedAt = Nanos.NONE;
  private long acknowledgedAt = Nanos.NONE;
  private long escalatedAt = Nanos.NONE;
  private boolean closed;

  Handling(IncidentSettings settings, String portfolio) {
    this.settings = settings;
    owner = settings.ownerOf(portfolio);
  }

  /**
   * Returns false for an entry that does not count: a request that two instances both took, or an
   * escalation that an acknowledgement or the incident's end has overtaken.
   */
  boolean add(AuditEntry.Action action, JsonNode entry) {
    String request = entry.at("/after/requestId").textValue();
    if ((request != null && !requests.add(request))
        || (action == AuditEntry.Action.INCIDENT_ESCALATED && !isWaiting())) {
      return false;
    }
    long time = JsonTrees.time(entry, "ts");
    switch (action) {
      case INCIDENT_OPENED -> publishedAt = time;
      case INCIDENT_ASSIGNED -> owner = entry.at("/after/owner").textValue();
      case INCIDENT_ESCALATED -> escalatedAt = time;
      case INCIDENT_CLOSED -> closed = true;
      case INCIDENT_ACKNOWLEDGED -> {
        if (acknowledgedBy == null) {
          acknowledgedBy = entry.path("changedBy").asText();
          acknowledgedAt = time;
        }
      }
      default -> {}
    }
    return true;
  }

  boolean needsEscalating(long wallClock) {
    return isOverdue(wallClock) && escalatedAt == Nanos.NONE;
  }

  private boolean isWaiting() {
    return !closed && acknowledgedBy == null;
  }

  private boolean isOverdue(long wallClock) {
    return isWaiting() && wallClock >= dueAt();
  }

  private long dueAt() {
    return publishedAt + settings.acknowledgeWithin().toNanos();
  }

  void describe(ObjectNode json, long wallClock) {
    json.put("owner", owner)
        .put("publishedAt", JsonTrees.time(publishedAt))
        .put("dueAt", JsonTrees.time(dueAt()))
        .put("overdue", isOverdue(wallClock))
        .put("escalatedAt", JsonTrees.time(escalatedAt))
        .put("acknowledgedBy", acknowledgedBy)
        .put("acknowledgedAt", JsonTrees.time(acknowledgedAt))
        .put(
            "secondsToAcknowledge",
            acknowledgedBy == null
                ? null
                : Math.max(0, acknowledgedAt - publishedAt) / Nanos.SECOND);
  }
}
