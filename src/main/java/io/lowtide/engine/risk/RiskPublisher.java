package io.lowtide.engine.risk;

import io.lowtide.engine.EngineSettings;
import io.lowtide.engine.StageContext;
import io.lowtide.market.Nanos;
import io.lowtide.portfolio.Portfolio;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Thins a risk partition's risk records: a portfolio and its positions go together, in turn, within
 * a budget, and the last state always goes.
 */
final class RiskPublisher {
  private final StageContext context;
  private final Consumer<Portfolio> publish;
  private final long interval;
  private final RecordBudget budget;
  private final Set<Portfolio> waiting = new LinkedHashSet<>();
  private final Set<String> urgent = new HashSet<>();
  private final Map<Portfolio, Long> dueAt = new HashMap<>();

  RiskPublisher(StageContext context, Consumer<Portfolio> publish) {
    this.context = context;
    this.publish = publish;
    EngineSettings pace = context.config().pace();
    interval = pace.publishInterval().toNanos();
    budget = new RecordBudget(context);
  }

  void changed(Portfolio portfolio) {
    waiting.add(portfolio);
  }

  /** Lets a portfolio go ahead of its turn, since one of its limits has had an event. */
  void hasten(String portfolio) {
    urgent.add(portfolio);
  }

  void forget(Portfolio portfolio) {
    waiting.remove(portfolio);
    dueAt.remove(portfolio);
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  void publishDue() {
    long now = context.wallClock();
    budget.refill();
    if (!urgent.isEmpty()) {
      publishWhile(portfolio -> urgent.contains(portfolio.name()), now);
    }
    publishWhile(portfolio -> now >= dueAt.getOrDefault(portfolio, Nanos.NONE), now);
    urgent.clear();
  }

  private void publishWhile(Predicate<Portfolio> wanted, long now) {
    for (Iterator<Portfolio> queue = waiting.iterator(); budget.hasAny() && queue.hasNext(); ) {
      Portfolio portfolio = queue.next();
      if (wanted.test(portfolio)) {
        queue.remove();
        dueAt.put(portfolio, now + interval);
        publish.accept(portfolio);
        budget.spend(1 + portfolio.value().positions().size());
      }
    }
  }
}
