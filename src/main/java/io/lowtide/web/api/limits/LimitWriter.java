package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.UserText;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Claim;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Writes changes to the limits topic. Each first claims the versions that it starts from, in a log
 * that all instances share, so of two changes from one version only the first is written.
 */
public record LimitWriter(ReadModel view, Backend backend) {
  /**
   * After this long, a change that an engine which is not behind has not shown was never written.
   */
  private static final long LONGEST_UNSEEN = Nanos.MINUTE;

  /** Whatever its limits have become since it was worked out. */
  void overwrite(LimitChange change, ChangeNote note) {
    backend.claim(Claim.on(change.versions(), view.heartbeats().wallClock(), Nanos.NEVER));
    send(change, note);
  }

  /**
   * @throws Refusal if another change was first
   */
  void write(Request request, LimitChange change, ChangeNote note) {
    if (!claim(change.versions())) {
      throw overtaken(request, change);
    }
    send(change.withoutRepeats(), note);
  }

  boolean claim(List<String> names) {
    long now = view.heartbeats().wallClock();
    return backend.claim(
        Claim.on(names, now, view.isCurrent() ? now - LONGEST_UNSEEN : Nanos.NONE));
  }

  void send(LimitChange change, ChangeNote note) {
    for (Limit limit : change.records()) {
      backend.write(
          Kind.LIMITS.label(), limit.id(), InputEncoder.encode(new Input.OfLimit(limit, note)));
    }
  }

  boolean isShown(LimitChange change) {
    return change.records().stream().allMatch(view.limits()::reflects);
  }

  /** Waits for the change that was first, so as to show it. */
  Refusal overtaken(Request request, LimitChange change) {
    Request.await(() -> changedSince(change).isPresent());
    return changedSince(change)
        .map(from -> conflict(request, view.limits().version(from.id()), from.revision() == 0))
        .orElse(
            new Refusal(
                HttpStatus.CONFLICT, "revision is out of date: another change is on its way"));
  }

  private Optional<LimitVersion> changedSince(LimitChange change) {
    return change.edits().stream()
        .map(LimitChange.Edit::from)
        .filter(from -> from.changes() != view.limits().version(from.id()).changes())
        .findFirst();
  }

  /**
   * @param asNew the caller took it that there was no such limit
   */
  static Refusal conflict(Request request, LimitVersion present, boolean asNew) {
    JsonNode last = present.lastChange();
    boolean seen = last != null && request.visible().seesEntry(last);
    String id = UserText.quote(present.id());
    String who =
        last != null && seen && last.hasNonNull("changedBy")
            ? last.get("changedBy").asText()
            : "someone";
    return new Refusal(
        HttpStatus.CONFLICT,
        asNew
            ? "id " + id + " is already in use; choose another"
            : "revision is out of date: %s has %s %s since"
                .formatted(who, seen && present.records().isEmpty() ? "removed" : "changed", id),
        last != null && seen ? Map.of("lastChange", last) : Map.of());
  }
}
