package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.engine.input.Input;
import io.lowtide.limits.ChangeNote;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.LimitProposals;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.ReadModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Lists the changes that wait for a second user, and decides them. */
public record ProposalRoutes(
    ReadModel view, Proposer proposer, LimitWriter writer, References references) {
  public void addTo(Routes routes) {
    routes.get("limits/proposals", this::list);
    routes.post("limits/proposals/{id}/approve", Right.APPROVE, this::approve);
    routes.post("limits/proposals/{id}/refuse", Right.APPROVE, this::refuse);
    routes.post("limits/proposals/{id}/withdraw", Right.CHANGE, this::withdraw);
  }

  private LimitProposals proposals() {
    return view.limits().proposals();
  }

  private void list(Request request) {
    ObjectNode json = JsonTrees.record();
    ArrayNode listed = json.putArray("proposals");
    for (ObjectNode proposal : proposals().waiting(request.caller()::reads)) {
      boolean own = Proposer.isOwn(request, proposal);
      listed.add(
          proposal
              .deepCopy()
              .put("outdated", isOutdated(proposal))
              .put("mayDecide", !own && mayApprove(request, proposal))
              .put("mayWithdraw", own));
    }
    request.answer(json);
  }

  private static boolean mayApprove(Request request, JsonNode proposal) {
    return LimitProposals.allOf(proposal, name -> request.caller().may(Right.APPROVE, name));
  }

  /** The approval is audited first, so that no change takes effect without it. */
  private void approve(Request request) {
    ChangeNote note = request.note(request.body("comment"));
    ObjectNode proposal = ofAnother(request);
    if (!LimitProposals.isOfLimits(proposal)) {
      approveReference(request, proposal, note);
      return;
    }
    LimitChange change = changeIn(request, proposal);
    if (!writer.claim(
        Stream.concat(Stream.of(nameOf(proposal)), change.versions().stream()).toList())) {
      Request.await(() -> !isWaiting(proposal) || changedSince(proposal).isPresent());
      waiting(request);
      throw writer.overtaken(request, change);
    }
    record(AuditEntry.Action.CHANGE_APPROVED, note, proposal);
    writer.send(change, authorsNote(proposal));
    request.answerOnce(
        () -> !isWaiting(proposal) && writer.isShown(change), () -> answer(proposal));
  }

  private void approveReference(Request request, ObjectNode proposal, ChangeNote note) {
    requireAsShown(proposal);
    Input input = references.read((ObjectNode) proposal.at("/changes/0/after"));
    decide(request, AuditEntry.Action.CHANGE_APPROVED, note, proposal);
    references.write(input, authorsNote(proposal));
    request.answerOnce(
        () -> !isWaiting(proposal) && references.isShown(input), () -> answer(proposal));
  }

  private static ChangeNote authorsNote(JsonNode proposal) {
    return new ChangeNote(
        proposal.path("proposedBy").asText(), proposal.path("comment").textValue());
  }

  private void refuse(Request request) {
    ObjectNode body = request.body("comment");
    Request.text(body, "comment");
    drop(request, AuditEntry.Action.CHANGE_REFUSED, request.note(body), ofAnother(request));
  }

  private void withdraw(Request request) {
    ChangeNote note = request.note(request.body("comment"));
    ObjectNode proposal = waiting(request);
    if (!Proposer.isOwn(request, proposal)) {
      throw new Refusal(HttpStatus.FORBIDDEN, "only its author may withdraw a proposal");
    }
    drop(request, AuditEntry.Action.CHANGE_WITHDRAWN, note, proposal);
  }

  private void drop(
      Request request, AuditEntry.Action action, ChangeNote note, ObjectNode proposal) {
    decide(request, action, note, proposal);
    request.answerOnce(() -> !isWaiting(proposal), () -> answer(proposal));
  }

  private void decide(
      Request request, AuditEntry.Action action, ChangeNote note, ObjectNode proposal) {
    if (!writer.claim(List.of(nameOf(proposal)))) {
      Request.await(() -> !isWaiting(proposal));
      waiting(request);
      throw new Refusal(HttpStatus.CONFLICT, "another decision on this proposal is on its way");
    }
    record(action, note, proposal);
  }

  private void record(AuditEntry.Action action, ChangeNote note, ObjectNode proposal) {
    proposer.audit(action, note, proposal.deepCopy().without(List.of("state", "approvedBy")));
  }

  private JsonNode answer(JsonNode proposal) {
    return JsonTrees.record()
        .set("proposal", proposals().get(proposal.path("proposalId").asText()));
  }

  private boolean isWaiting(JsonNode proposal) {
    return proposals().isWaiting(proposal.path("proposalId").asText());
  }

  private static String nameOf(JsonNode proposal) {
    return "proposal|" + proposal.path("proposalId").asText();
  }

  /**
   * @throws Refusal unless the caller may see the proposal that is named, and it is still waiting
   */
  private ObjectNode waiting(Request request) {
    String id = request.http().pathParam("id");
    ObjectNode proposal = proposals().get(id);
    if (proposal == null || !LimitProposals.allOf(proposal, request.caller()::reads)) {
      throw Refusal.notFound("id", id);
    }
    if (proposal.has("decidedBy")) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "%s has already %s this proposal"
              .formatted(
                  proposal.path("decidedBy").asText(),
                  proposal.path("state").asText().toLowerCase(Locale.ROOT)));
    }
    return proposal;
  }

  private ObjectNode ofAnother(Request request) {
    ObjectNode proposal = waiting(request);
    if (Proposer.isOwn(request, proposal)) {
      throw new Refusal(
          HttpStatus.FORBIDDEN, "nobody may decide their own proposal; it can be withdrawn");
    }
    proposal.path("portfolios").forEach(name -> request.require(Right.APPROVE, name.asText()));
    return proposal;
  }

  /**
   * Whether what it shows as the before no longer holds. A raise takes its measure and unit from
   * the record in force, and time alone can bring another into force.
   */
  private boolean isOutdated(JsonNode proposal) {
    JsonNode first = proposal.at("/changes/0");
    JsonNode before = first.path("before");
    if (!LimitProposals.isOfLimits(proposal)) {
      return !String.valueOf(references.replacedBy(first.path("after"))).equals(before.toString());
    }
    return changedSince(proposal).isPresent()
        || (proposal.hasNonNull("for")
            && !LimitRoutes.decode(view, before)
                .equals(versionOf(first).inForceAt(view.heartbeats().now())));
  }

  private void requireAsShown(JsonNode proposal) {
    if (isOutdated(proposal)) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "what this proposal changes is no longer as it was; propose it again");
    }
  }

  /** One of its limits that is no longer as it was when the change was proposed. */
  private Optional<LimitVersion> changedSince(JsonNode proposal) {
    return proposal
        .path("changes")
        .valueStream()
        .filter(change -> versionOf(change).changes() != change.path("changeCount").asLong())
        .map(this::versionOf)
        .findFirst();
  }

  private LimitVersion versionOf(JsonNode change) {
    return view.limits().version(change.path("id").asText());
  }

  private LimitChange changeIn(Request request, JsonNode proposal) {
    List<LimitChange.Edit> edits = new ArrayList<>();
    for (JsonNode change : proposal.path("changes")) {
      LimitVersion from = versionOf(change);
      if (from.changes() != change.path("changeCount").asLong()) {
        waiting(request);
        throw LimitWriter.conflict(request, from, false);
      }
      if (proposal.hasNonNull("for")) {
        requireAsShown(proposal);
        return LimitChange.raise(
            view, from, change.at("/after/threshold"), proposal.path("for").asText());
      }
      edits.add(
          new LimitChange.Edit(
              from,
              change.hasNonNull("after")
                  ? LimitRoutes.decode(view, change.path("after"))
                  : LimitRoutes.decode(view, change.path("before")).removal()));
    }
    return new LimitChange(LimitChange.Kind.valueOf(proposal.path("kind").asText()), edits, null);
  }
}
