package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.limits.Baseline;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitListener;
import io.lowtide.limits.LimitRecords;
import io.lowtide.limits.LimitStatus;
import io.lowtide.limits.TrackerState;
import io.lowtide.market.Nanos;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Passes on what the limits do. Events go at once; statuses are thinned, and the last always goes.
 */
final class LimitPublisher implements LimitListener {
  private final StageContext context;
  private final TrackerStore store;
  private final RaiseAuditor raises;
  private final Consumer<LimitEvent> onEvent;
  private final Queue<Waiting> statuses = new ArrayDeque<>();
  private final RecordBudget budget;
  private final Map<String, LimitStatus> inBreach = new HashMap<>();
  private long dueAt = Nanos.NONE;

  /** How many of the waiting statuses were due at the last interval. */
  private int due;

  LimitPublisher(StageContext context, TrackerStore store, Consumer<LimitEvent> onEvent) {
    this.context = context;
    this.store = store;
    this.onEvent = onEvent;
    budget = new RecordBudget(context);
    raises = new RaiseAuditor(context);
  }

  @Override
  public void event(LimitEvent event) {
    context.outputs().event(event);
    context.outputs().status(event.status());
    onEvent.accept(event);
  }

  @Override
  public void evaluated(Waiting limit) {
    statuses.add(limit);
  }

  @Override
  public void inBreach(LimitStatus status) {
    inBreach.put(requireNonNull(status.incidentId()), status);
  }

  @Override
  public void ended(Limit limit) {

    context.outputs().limitEnded(limit);
  }

  /** Every partition has every limit, and the first keeps the audit trail. */
  @Override
  public void scheduled(String id, LimitRecords records, long now) {
    if (context.partition() == 0) {
      raises.take(id, records, now);
    }
  }

  @Override
  public void remember(TrackerState state) {
    store.changed(state);
  }

  @Override
  public void remember(Limit limit, Baseline baseline) {
    store.changed(limit, baseline);
  }

  boolean hasWaiting() {
    return !statuses.isEmpty();
  }

  void publishDue() {
    if (due == 0 && context.wallClock() >= dueAt && !statuses.isEmpty()) {
      due = statuses.size();
      dueAt = context.wallClock() + context.config().pace().publishInterval().toNanos();
    }
    budget.refill();
    for (; due > 0 && budget.hasAny(); due--) {
      LimitStatus status = statuses.remove().takeStatus();
      if (status != null) {
        context.outputs().status(status);
        budget.spend(1);
      }
    }
  }

  void publishPeaks() {
    inBreach.values().forEach(context.dashboard()::peak);
    inBreach.clear();
  }
}
