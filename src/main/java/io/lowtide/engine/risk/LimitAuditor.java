package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.Outputs;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitRecords;

/** Puts each change of a limit in the audit trail, whichever way it reached the topic. */
final class LimitAuditor {
  private final Outputs outputs;
  private final PrefixedStore<Limit> stored;

  LimitAuditor(StageContext context) {
    outputs = context.outputs();
    stored = context.table(Store.RISK_STATE, "audited-limit", Limit.class);
  }

  void take(ToRisk.LimitChange change) {
    Limit limit = change.limit();
    String[] names = BookKeeper.namesOf(limit);
    Limit replaced = stored.get(names);
    if (limit.equals(replaced) || (limit.removed() && replaced == null)) {
      return;
    }
    LimitRecords records = new LimitRecords();
    stored.forEach((key, other) -> records.put(other), limit.id());
    // With none to replace, it overlays the record that would have been in force when it begins.
    Limit before = replaced == null ? records.inForceAt(limit.validFrom()) : replaced;
    boolean isRaise = records.isRaise(limit.removed() ? requireNonNull(replaced) : limit);
    if (limit.removed()) {
      stored.remove(names);
    } else {
      stored.put(limit, names);
    }
    outputs.limitChanged(change.note(), before, limit, isRaise);
  }
}
