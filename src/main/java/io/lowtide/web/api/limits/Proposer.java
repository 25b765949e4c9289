package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.LimitProposals;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a change, or under four eyes puts it in the audit trail to wait for a second user. */
public record Proposer(ReadModel view, Backend backend, LimitWriter writer) {
  private static final int MOST_BYTES = 500_000;
  private static final int MOST_WAITING_A_USER = 100;

  /**
   * @param checked it must fail if its limits have changed since it was worked out
   * @param answer for a change that is made at once
   */
  void submit(
      Request request,
      LimitChange change,
      ChangeNote note,
      boolean checked,
      Supplier<JsonNode> answer) {
    if (view.config().access().fourEyes()) {
      if (change.versions().isEmpty()) {
        request.answer(answer.get());
      } else {
        propose(request, describe(change.withoutRepeats(), note), note);
      }
      return;
    }
    // Someone with rights on one desk must not overwrite a limit that another has just made.
    if (checked || !request.caller().scope(Right.CHANGE).isAll()) {
      writer.write(request, change, note);
    } else {
      writer.overwrite(change, note);
    }
    request.answerOnce(() -> writer.isShown(change), answer);
  }

  /** Proposes a NAV, or an instrument's attributes, which concern every portfolio. */
  void proposeReference(
      Request request, @Nullable JsonNode before, JsonNode after, ChangeNote note) {
    boolean isNav = after.has("nav");
    String id = after.path(isNav ? "portfolio" : "symbol").asText();
    ObjectNode proposal = describe(isNav ? "NAV" : "ATTRIBUTES", note);
    proposal.putArray("portfolios").add(isNav ? id : Scope.EVERY);
    ObjectNode change =
        proposal.putArray("changes").addObject().put("id", id).put("changeCount", 0);
    change.set("before", before);
    change.set("after", after);
    propose(request, proposal, note);
  }

  /** A proposal that is sent again, as after a lost reply, is still one proposal. */
  private void propose(Request request, ObjectNode proposal, ChangeNote note) {
    LimitProposals proposals = view.limits().proposals();
    List<ObjectNode> own =
        proposals.waiting(request.caller()::reads).stream()
            .filter(other -> isOwn(request, other))
            .toList();
    Optional<ObjectNode> same =
        own.stream()
            .filter(
                other ->
                    Stream.of("for", "changes")
                        .allMatch(
                            field ->
                                other
                                    .path(field)
                                    .toString()
                                    .equals(proposal.path(field).toString())))
            .findFirst();
    if (same.isEmpty()) {
      if (own.size() >= MOST_WAITING_A_USER) {
        throw new Refusal(
            HttpStatus.TOO_MANY_REQUESTS,
            "you have " + own.size() + " proposals waiting; withdraw one first");
      }
      if (JsonTrees.bytes(proposal).length > MOST_BYTES) {
        throw new Refusal(
            HttpStatus.CONTENT_TOO_LARGE,
            "csv changes too much for one proposal; import it in parts");
      }
      audit(AuditEntry.Action.CHANGE_PROPOSED, note, proposal);
      Request.await(() -> proposals.get(proposal.path("proposalId").asText()) != null);
    }
    request.http().status(HttpStatus.ACCEPTED);
    request.answer(
        JsonTrees.record()
            .<JsonNode>set("proposal", same.orElse(proposal.put("state", "WAITING"))));
  }

  /** Providers differ on whether a name's letter case matters, so it is taken not to. */
  static boolean isOwn(Request request, JsonNode proposal) {
    return proposal.path("proposedBy").asText().equalsIgnoreCase(request.caller().name());
  }

  private ObjectNode describe(String kind, ChangeNote note) {
    return JsonTrees.object()
        .put("proposalId", UUID.randomUUID().toString())
        .put("kind", kind)
        .put("proposedBy", note.changedBy())
        .put("proposedAt", JsonTrees.time(view.heartbeats().wallClock()))
        .put("comment", note.comment());
  }

  private ObjectNode describe(LimitChange change, ChangeNote note) {
    ObjectNode json = describe(change.kind().name(), note).put("for", change.length());
    change.portfolios().forEach(json.putArray("portfolios")::add);
    ArrayNode changes = json.putArray("changes");
    for (LimitChange.Edit edit : change.edits()) {
      Limit before = edit.before(view.heartbeats().now());
      Limit after = edit.record();
      if (change.kind() == LimitChange.Kind.RAISE) {
        // Its time runs from its approval.
        after = after.during(Nanos.NONE, Nanos.NEVER, after.threshold());
      }
      ObjectNode entry =
          changes.addObject().put("id", after.id()).put("changeCount", edit.from().changes());
      entry.set("before", before == null ? null : LimitRoutes.record(before, edit.from()));
      entry.set("after", after.removed() ? null : LimitRoutes.record(after));
    }
    return json;
  }

  /** All of a proposal's entries have one key, and so stay in order. */
  void audit(AuditEntry.Action action, ChangeNote note, JsonNode proposal) {
    List<String> ids =
        proposal
            .path("changes")
            .valueStream()
            .map(change -> change.path("id").asText())
            .distinct()
            .toList();
    String limit = ids.size() == 1 && LimitProposals.isOfLimits(proposal) ? ids.get(0) : "";
    AuditEntry entry =
        new AuditEntry(
            view.heartbeats().wallClock(), action, note, limit, null, null, proposal.toString());
    backend.write(Output.AUDIT.label(), limit, entry.toJson());
  }
}
