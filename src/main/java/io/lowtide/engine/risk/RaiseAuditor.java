package io.lowtide.engine.risk;

import io.lowtide.engine.Outputs;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Puts the expiry of each raise in the audit trail, even if it passes while the engine is down. */
final class RaiseAuditor {
  private final Outputs outputs;
  private final PrefixedStore<Limit> stored;

  /** By id, the raises that have begun and have not ended. */
  private final Map<String, List<Limit>> running = new HashMap<>();

  RaiseAuditor(StageContext context) {
    outputs = context.outputs();
    stored = context.backup(Store.RISK_STATE, "running-raise", Limit.class);
    stored.forEach(
        (names, raise) -> running.computeIfAbsent(raise.id(), id -> new ArrayList<>()).add(raise));
  }

  void take(String id, LimitRecords records, long now) {
    List<Limit> before = Objects.requireNonNullElse(running.remove(id), List.of());
    List<Limit> after =
        records.all().stream()
            .filter(each -> each.isValidAt(now) && records.isRaise(each))
            .toList();
    for (Limit raise : before) {
      if (!after.contains(raise)) {
        stored.remove(BookKeeper.namesOf(raise));
      }
      if (raise.validTo() <= now && raise.equals(records.replacedBy(raise))) {
        outputs.raiseExpired(raise, records.inForceAt(now));
      }
    }
    for (Limit raise : after) {
      if (!before.contains(raise)) {
        stored.put(raise, BookKeeper.namesOf(raise));
      }
    }
    if (!after.isEmpty()) {
      running.put(id, after);
    }
  }
}
