package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.limits.ChangeNote;
import io.lowtide.records.output.AuditEntry;
import org.jspecify.annotations.Nullable;

/**
 * Something that is done about an incident, and the entry that it leaves in the audit trail.
 *
 * @param changes the fields of the incident that it sets
 * @param requestId of entries that share one, only the first counts
 */
public record IncidentAct(
    AuditEntry.Action action, ChangeNote note, ObjectNode changes, @Nullable String requestId) {
  /** Whether the incident's history has it already. */
  public boolean isIn(ObjectNode incident) {
    return requestId != null
        && incident
            .path("history")
            .valueStream()
            .anyMatch(entry -> requestId.equals(entry.at("/after/requestId").textValue()));
  }

  public AuditEntry on(ObjectNode incident, long wallClock) {
    ObjectNode before = JsonTrees.object().setAll(incident);
    before.retain("portfolio", "open", "acknowledgedBy", "owner", "dueAt");
    ObjectNode after = before.deepCopy().setAll(changes);
    return new AuditEntry(
        wallClock,
        action,
        note,
        incident.path("limit").asText(),
        incident.path("incidentId").asText(),
        before.toString(),
        after.put("requestId", requestId).toString());
  }
}
