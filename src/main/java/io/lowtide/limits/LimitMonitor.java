package io.lowtide.limits;

import io.lowtide.ledger.Holding;
import io.lowtide.risk.Portfolio;
import io.lowtide.risk.Portfolios;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Watches the limits on a set of portfolios. */
public final class LimitMonitor {
  private final Portfolios portfolios;
  private final Predicate<String> isMine;
  private final LimitListener listener;
  private final LimitSchedule schedule = new LimitSchedule();

  /** By portfolio, then id. Ended ones stay, so that a limit that returns continues its chain. */
  private final Map<String, Map<String, Watch>> watches = new HashMap<>();

  private final Map<String, Watch> inForce = new HashMap<>();

  /**
   * @param isMine whether limits on a portfolio are watched here, and not by another partition
   */
  public LimitMonitor(Portfolios portfolios, Predicate<String> isMine, LimitListener listener) {
    this.portfolios = portfolios;
    this.isMine = isMine;
    this.listener = listener;
  }

  /** Takes effect at the next {@link #enforceSchedule}. */
  public void define(Limit limit) {
    schedule.put(limit);
  }

  public void restore(WatchMemory memory, Baseline baseline) {
    Watch watch = new Watch(memory, baseline, portfolios.formulas(), listener);
    on(memory.limit().portfolio()).put(memory.limit().id(), watch);
    if (!memory.ended()) {
      inForce.put(memory.limit().id(), watch);
    }
  }

  /** Starts, changes and ends limits as their records and the time require. */
  public void enforceSchedule(Moment moment) {
    schedule.takeChanges(moment.now(), (id, limit) -> enforce(id, limit, moment));
  }

  public void evaluate(Portfolio portfolio, Moment moment) {
    for (Watch watch : on(portfolio.name()).values()) {
      if (!watch.isEnded()) {
        watch.evaluate(portfolio, moment, null);
      }
    }
  }

  public void traded(Portfolio portfolio, List<Holding> holdings, Moment moment) {
    for (Watch watch : on(portfolio.name()).values()) {
      if (!watch.isEnded()) {
        watch.traded(portfolio, holdings, moment);
      }
    }
  }

  /** From now on, moves are explained from the market as it stands. */
  public void beginDay() {
    inForce.values().forEach(watch -> watch.rebase(portfolios.get(watch.limit().portfolio())));
  }

  private void enforce(String id, @Nullable Limit limit, Moment moment) {
    Watch old = inForce.remove(id);
    if (old != null && (limit == null || !limit.portfolio().equals(old.limit().portfolio()))) {
      old.end(portfolios.get(old.limit().portfolio()), moment);
    }
    if (limit != null && isMine.test(limit.portfolio())) {
      Watch watch = on(limit.portfolio()).computeIfAbsent(id, unused -> newWatch(limit));
      inForce.put(id, watch);
      watch.enforce(limit, portfolios.get(limit.portfolio()), moment);
    }
  }

  private Watch newWatch(Limit limit) {
    WatchMemory blank = new WatchMemory(limit, false, null, null, 0, Double.NaN);
    return new Watch(blank, Baseline.of(List.of()), portfolios.formulas(), listener);
  }

  private Map<String, Watch> on(String portfolio) {
    return watches.computeIfAbsent(portfolio, name -> new TreeMap<>());
  }
}
