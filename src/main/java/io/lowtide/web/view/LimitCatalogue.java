package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.config.Config;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitRecords;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.output.AuditEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The limit records that the engine has accepted, read from the audit trail. */
public final class LimitCatalogue {
  private static final int REMOVALS_SHOWN = 1_000;

  private final InputDecoder decoder;
  private final LimitProposals proposals = new LimitProposals(id -> version(id).changes());

  /** With those that have been removed. */
  private final Map<String, LimitVersion> byId = new TreeMap<>();

  /** By portfolio or pattern, how often its limits have changed. */
  private final Map<String, Long> changes = new HashMap<>();

  /** The newest removals, which a refusal can show. Of an older one only the count is kept. */
  private final Deque<LimitVersion> removals = new ArrayDeque<>();

  LimitCatalogue(Config config) {
    decoder = new InputDecoder(config);
  }

  synchronized void accept(AuditEntry.Action action, JsonNode entry) throws BadRecordException {
    if (action == AuditEntry.Action.LIMIT_SET || action == AuditEntry.Action.LIMIT_REMOVED) {
      change(entry, action == AuditEntry.Action.LIMIT_REMOVED);
    }
    proposals.accept(action, entry);
  }

  private void change(JsonNode entry, boolean removed) throws BadRecordException {
    Limit limit = decoder.decodeLimit(JsonTrees.bytes(entry.path(removed ? "before" : "after")));
    LimitVersion before = version(limit.id());
    LimitRecords records = before.schedule();
    Limit replaced = records.replacedBy(limit);
    records.put(removed ? limit.removal() : limit);
    if (!records.all().equals(before.records())) {
      keep(new LimitVersion(limit.id(), before.changes() + 1, records.all(), entry));
      changes.merge(limit.portfolio(), 1L, Long::sum);
      if (replaced != null && !replaced.portfolio().equals(limit.portfolio())) {
        changes.merge(replaced.portfolio(), 1L, Long::sum);
      }
    }
  }

  private void keep(LimitVersion version) {
    byId.put(version.id(), version);
    if (version.records().isEmpty()) {
      removals.add(version);
    }
    if (removals.size() > REMOVALS_SHOWN) {
      LimitVersion old = removals.remove();
      byId.replace(old.id(), old, new LimitVersion(old.id(), old.changes(), List.of(), null));
    }
  }

  public LimitProposals proposals() {
    return proposals;
  }

  public synchronized LimitVersion version(String id) {
    return byId.getOrDefault(id, new LimitVersion(id, 0, List.of(), null));
  }

  /** Of the limits that exist, by id. */
  public synchronized List<LimitVersion> versions() {
    return byId.values().stream().filter(limit -> !limit.records().isEmpty()).toList();
  }

  /** It rises with each change to a limit on one of these portfolios or patterns. */
  public synchronized long revision(Predicate<String> portfolios) {
    return changes.entrySet().stream()
        .filter(each -> portfolios.test(each.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** Every record, by id. */
  public List<Limit> all() {
    return versions().stream().flatMap(limit -> limit.records().stream()).toList();
  }

  public @Nullable Limit inForce(String id, long time) {
    return version(id).inForceAt(time);
  }

  public synchronized List<Limit> inForce(long time) {
    return byId.values().stream()
        .map(limit -> limit.inForceAt(time))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Whether the engine has applied this record or removal. */
  public boolean reflects(Limit limit) {
    return version(limit.id()).reflects(limit);
  }
}
