package io.lowtide.web.api.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.limits.ChangeNote;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.AuditEntry.Action;
import io.lowtide.records.output.Output;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.history.StoredTrail;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.IncidentAct;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An acknowledgement, a comment or an assignment is an entry in the audit trail, and nothing else.
 */
public record IncidentRoutes(ReadModel view, Backend backend) {
  private static final int LONGEST_NAME = 200;

  public void addTo(Routes routes) {
    routes.get("incidents", this::list, "before");
    routes.get("incidents/{id}", this::one);
    routes.post("incidents/{id}/acknowledge", Right.ACKNOWLEDGE, this::acknowledge);
    routes.post("incidents/{id}/comments", Right.ACKNOWLEDGE, this::comment);
    routes.post("incidents/{id}/owner", Right.ACKNOWLEDGE, this::assign);
  }

  private void list(Request request) {
    if (StoredTrail.isAskedFor(request)) {
      request.answer(new StoredTrail(view, backend).incidents(request));
      return;
    }
    ObjectNode json = JsonTrees.record();
    json.putArray("incidents")
        .addAll(
            view.incidents().all().stream()
                .filter(request.visible()::seesIncident)
                .map(request.visible()::incident)
                .toList());
    request.answer(json);
  }

  private void one(Request request) {
    request.answer(incident(request));
  }

  private void acknowledge(Request request) {
    ObjectNode changes = JsonTrees.object().put("acknowledgedBy", request.caller().name());
    add(
        request,
        act(request, request.body("comment", "requestId"), Action.INCIDENT_ACKNOWLEDGED, changes),
        incident ->
            incident.hasNonNull("acknowledgedBy")
                ? incident.get("acknowledgedBy").asText()
                    + " has already acknowledged this incident"
                : null);
  }

  private void comment(Request request) {
    ObjectNode body = request.body("comment", "requestId");
    Request.text(body, "comment");
    add(request, act(request, body, Action.INCIDENT_COMMENTED, JsonTrees.object()), any -> null);
  }

  private void assign(Request request) {
    ObjectNode body = request.body("owner", "comment", "requestId");
    String owner = name(body, "owner");
    add(
        request,
        act(request, body, Action.INCIDENT_ASSIGNED, JsonTrees.object().put("owner", owner)),
        incident ->
            owner.equals(incident.path("owner").textValue()) ? "owner is already " + owner : null);
  }

  /** A request is a repeat only if the same user asks the same under the same id. */
  private static IncidentAct act(
      Request request, JsonNode body, Action action, ObjectNode changes) {
    ChangeNote note = request.note(body);
    String id = null;
    if (body.hasNonNull("requestId")) {
      ObjectNode asked =
          JsonTrees.object()
              .put("id", name(body, "requestId"))
              .put("action", action.name())
              .put("user", note.changedBy())
              .put("comment", note.comment());
      id = UUID.nameUUIDFromBytes(JsonTrees.bytes(asked.setAll(changes))).toString();
    }
    return new IncidentAct(action, note, changes, id);
  }

  private static String name(JsonNode body, String field) {
    String name = Request.text(body, field).strip();
    if (name.length() > LONGEST_NAME || name.chars().anyMatch(Character::isISOControl)) {
      throw Refusal.bad(field, "must be one line of at most " + LONGEST_NAME + " characters");
    }
    return name;
  }

  /**
   * @param conflict gives the reason why the incident cannot take the act, or null
   */
  private void add(
      Request request, IncidentAct act, Function<JsonNode, @Nullable String> conflict) {
    ObjectNode incident = incident(request);
    request.require(Right.ACKNOWLEDGE, incident.path("portfolio").asText());
    if (act.isIn(incident)) {
      request.answer(incident);
      return;
    }
    String reason = conflict.apply(incident);
    if (reason != null) {
      throw new Refusal(HttpStatus.CONFLICT, reason);
    }
    AuditEntry entry = act.on(incident, view.heartbeats().wallClock());
    backend.write(Output.AUDIT.label(), entry.limit(), entry.toJson());
    request.answerOnce(
        () -> incident(request).path("entries").asInt() > incident.path("entries").asInt(),
        () -> incident(request));
  }

  private ObjectNode incident(Request request) {
    String id = request.http().pathParam("id");
    ObjectNode incident = view.incidents().get(id);
    if (incident == null || !request.visible().seesIncident(incident)) {
      incident = new StoredTrail(view, backend).incident(id);
    }
    if (incident == null || !request.visible().seesIncident(incident)) {
      throw Refusal.notFound("id", id);
    }
    return JsonTrees.record().setAll(request.visible().incident(incident));
  }
}
