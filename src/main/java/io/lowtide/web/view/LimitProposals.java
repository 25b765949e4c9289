package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.records.output.AuditEntry;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The changes that wait for a second user, read from the audit trail. An approved one waits on
 * until a limit of it has changed, so that it is not lost if its instance dies before writing it.
 */
public final class LimitProposals {
  private static final int DECISIONS_KEPT = 1_000;

  /** What the routes rely on in a proposal. */
  record ProposalFields(
      String proposalId,
      String kind,
      String proposedBy,
      List<String> portfolios,
      List<ChangeFields> changes) {}

  record ChangeFields(String id, long changeCount) {}

  private final Map<String, ObjectNode> waiting = new LinkedHashMap<>();
  private final Map<String, ObjectNode> decided = new LinkedHashMap<>();

  private final Set<String> approved = new HashSet<>();
  private final ToLongFunction<String> changeCount;

  /**
   * @param changeCount of a limit, by its id
   */
  LimitProposals(ToLongFunction<String> changeCount) {
    this.changeCount = changeCount;
  }

  public static boolean isOfLimits(JsonNode proposal) {
    return !List.of("NAV", "ATTRIBUTES").contains(proposal.path("kind").asText());
  }

  /** Takes each entry once the limits reflect it. */
  synchronized void accept(AuditEntry.Action action, JsonNode entry) {
    JsonNode proposal = entry.path("after");
    String id = proposal.path("proposalId").asText();
    switch (action) {
      case CHANGE_PROPOSED -> {
        PublishedRecords.read(JsonTrees.bytes(proposal), ProposalFields.class);
        waiting.put(id, proposal.<ObjectNode>deepCopy().put("state", "WAITING"));
      }
      case CHANGE_APPROVED -> {
        if (waiting.containsKey(id)) {
          waiting.computeIfPresent(
              id, (any, was) -> was.deepCopy().put("approvedBy", entry.path("changedBy").asText()));
          approved.add(id);
        }
      }
      case CHANGE_REFUSED -> decide(id, "REFUSED", entry.path("changedBy").asText());
      case CHANGE_WITHDRAWN -> decide(id, "WITHDRAWN", entry.path("changedBy").asText());
      default -> {}
    }
    for (String each : List.copyOf(approved)) {
      ObjectNode its = Objects.requireNonNull(waiting.get(each));
      if (!isOfLimits(its) || its.path("changes").valueStream().anyMatch(this::hasChanged)) {
        decide(each, "APPROVED", its.path("approvedBy").asText());
      }
    }
  }

  private boolean hasChanged(JsonNode change) {
    return changeCount.applyAsLong(change.path("id").asText())
        > change.path("changeCount").asLong();
  }

  private void decide(String id, String state, String user) {
    approved.remove(id);
    ObjectNode was = waiting.remove(id);
    if (was != null) {
      decided.put(
          id,
          was.deepCopy()
              .retain("proposalId", "proposedBy", "portfolios")
              .put("state", state)
              .put("decidedBy", user));
    }
    if (decided.size() > DECISIONS_KEPT) {
      decided.remove(decided.keySet().iterator().next());
    }
  }

  /** Those that touch no portfolio but these, the oldest first. */
  public synchronized List<ObjectNode> waiting(Predicate<String> portfolios) {
    return waiting.values().stream().filter(proposal -> allOf(proposal, portfolios)).toList();
  }

  public synchronized boolean isWaiting(String id) {
    return waiting.containsKey(id);
  }

  /** Of a decided one, only who decided and how. Null if it is unknown or was decided long ago. */
  public synchronized @Nullable ObjectNode get(String id) {
    return waiting.getOrDefault(id, decided.get(id));
  }

  /** Whether a test holds for every portfolio that a proposal touches, before and after. */
  public static boolean allOf(JsonNode proposal, Predicate<String> test) {
    return proposal.path("portfolios").valueStream().map(JsonNode::asText).allMatch(test);
  }
}
