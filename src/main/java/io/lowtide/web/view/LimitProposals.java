package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.records.output.AuditEntry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The changes that wait for a second user, read from the audit trail. */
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

  synchronized void accept(AuditEntry.Action action, JsonNode entry) {
    JsonNode proposal = entry.path("after");
    String id = proposal.path("proposalId").asText();
    switch (action) {
      case CHANGE_PROPOSED -> {
        PublishedRecords.read(JsonTrees.bytes(proposal), ProposalFields.class);
        waiting.put(id, proposal.<ObjectNode>deepCopy().put("state", "WAITING"));
      }
      case CHANGE_APPROVED, CHANGE_REFUSED, CHANGE_WITHDRAWN -> {
        ObjectNode was = waiting.remove(id);
        if (was != null) {
          decided.put(
              id,
              was.deepCopy()
                  .retain("proposalId", "proposedBy", "portfolios")
                  .put("state", action.name().substring("CHANGE_".length()))
                  .put("decidedBy", entry.path("changedBy").asText()));
        }
        if (decided.size() > DECISIONS_KEPT) {
          decided.remove(decided.keySet().iterator().next());
        }
      }
      default -> {}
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
