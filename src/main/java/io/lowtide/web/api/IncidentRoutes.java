package io.lowtide.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.limits.ChangeNote;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import org.jspecify.annotations.Nullable;

/** An acknowledgement or a comment is an entry in the audit trail, and nothing else. */
record IncidentRoutes(ReadModel view, Backend backend) {

  void addTo(Routes routes) {
    routes.get("incidents", this::list);
    routes.get("incidents/{id}", this::one);
    routes.post("incidents/{id}/acknowledge", Right.ACKNOWLEDGE, this::acknowledge);
    routes.post("incidents/{id}/comments", Right.ACKNOWLEDGE, this::comment);
  }

  private void list(Request request) {
    ObjectNode json = JsonTrees.record();
    json.putArray("incidents").addAll(view.incidents().all());
    request.answer(json);
  }

  private void one(Request request) {
    request.answer(incident(request));
  }

  private void acknowledge(Request request) {
    ChangeNote note = request.note(request.body("comment"));
    ObjectNode incident = incident(request);
    if (incident.hasNonNull("acknowledgedBy")) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "id names an incident that "
              + incident.get("acknowledgedBy").asText()
              + " has already acknowledged");
    }
    add(request, incident, AuditEntry.Action.INCIDENT_ACKNOWLEDGED, note, note.changedBy());
  }

  private void comment(Request request) {
    ObjectNode body = request.body("comment");
    Request.text(body, "comment");
    ObjectNode incident = incident(request);
    add(
        request,
        incident,
        AuditEntry.Action.INCIDENT_COMMENTED,
        request.note(body),
        incident.path("acknowledgedBy").textValue());
  }

  private void add(
      Request request,
      ObjectNode incident,
      AuditEntry.Action action,
      ChangeNote note,
      @Nullable String acknowledgedBy) {
    ObjectNode before = incident.deepCopy().retain("portfolio", "open", "acknowledgedBy");
    ObjectNode after = before.deepCopy().put("acknowledgedBy", acknowledgedBy);
    String limit = incident.path("limit").asText();
    AuditEntry entry =
        new AuditEntry(
            view.heartbeats().wallClock(),
            action,
            note,
            limit,
            incident.path("incidentId").asText(),
            before.toString(),
            after.toString());
    backend.write(Output.AUDIT.label(), limit, entry.toJson());
    request.answerOnce(
        () -> incident(request).path("entries").asInt() > incident.path("entries").asInt(),
        () -> incident(request));
  }

  private ObjectNode incident(Request request) {
    String id = request.http().pathParam("id");
    ObjectNode incident = view.incidents().get(id);
    if (incident == null) {
      throw Refusal.notFound("id", id);
    }
    return JsonTrees.record().setAll(incident);
  }
}
