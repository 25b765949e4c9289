package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.doubts.Doubt;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.history.PortfolioMinute;
import io.lowtide.engine.history.RecentFills;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.limits.Rule;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.portfolio.Portfolio;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each portfolio's minutes to the chart and to history. A minute's end only takes a copy of
 * the positions, which are valued later, a share at a time.
 */
final class MinuteRecorder {
  /**
   * @param doubts the {@link Doubt#bit}s that its figures cannot be trusted under
   * @param threshold of its tightest limit on OAMLR; NaN with none
   */
  private record Standing(int doubts, boolean complete, boolean limitUnknown, double threshold) {
    boolean inDoubt() {
      return doubts != 0 || !complete || limitUnknown;
    }
  }

  /**
   * @param times one in each minute that ended in this state
   */
  private record Ended(
      String portfolio,
      List<Long> times,
      int date,
      @Nullable Supplier<PortfolioRisk> risk,
      Standing standing,
      List<LimitStatus> limits,
      @Nullable RecentFills fills) {}

  private final DashboardOutputs dashboard;
  private final @Nullable HistoryOutputs history;
  private final RiskEngine engine;
  private final Queue<Ended> waiting = new ArrayDeque<>();
  private final PrefixedStore<RecentFills> storedFills;
  private final Map<String, RecentFills> fills = new HashMap<>();
  private final Set<String> unsavedFills = new HashSet<>();

  /** Whether the point shown so far was in doubt, for those that have not traded since. */
  private final Map<String, Boolean> shown = new HashMap<>();

  private int shownMinute;

  MinuteRecorder(StageContext context, RiskEngine engine, @Nullable HistoryOutputs history) {
    this.dashboard = context.dashboard();
    this.engine = engine;
    this.history = history;
    storedFills = context.backup(Store.RISK_STATE, "recent-fills", RecentFills.class);
    storedFills.forEach((names, recent) -> fills.put(names.get(0), recent));
  }

  /**
   * @param now market time
   */
  void filled(String portfolio, Holding holding, long now) {
    RecentFills last = fills.get(portfolio);
    int minute = Nanos.minuteOf(now);
    int count =
        last != null && Nanos.minuteOf(last.time()) == Nanos.minuteOf(holding.time())
            ? last.count()
            : 0;
    int applied = last != null && last.appliedIn() == minute ? last.applied() : 0;
    if (!unsavedFills.add(portfolio) && count == 0) {
      publishFills(portfolio);
    }
    fills.put(
        portfolio,
        new RecentFills(holding.time(), holding.symbol(), count + 1, minute, applied + 1));
    shown.remove(portfolio);
  }

  private void publishFills(String portfolio) {
    RecentFills recent = requireNonNull(fills.get(portfolio));
    dashboard.chartFills(portfolio, recent.time(), recent.count(), recent.symbol());
  }

  /** Shows a minute that has not ended, when it begins and after a trade. Its end replaces this. */
  void showSoFar(PortfolioRisk risk, long time) {
    if (shownMinute != Nanos.minuteOf(time)) {
      shownMinute = Nanos.minuteOf(time);
      shown.clear();
    }
    Standing standing = standingOf(risk.portfolio());
    Boolean before = shown.put(risk.portfolio(), standing.inDoubt());
    if (before == null || before != standing.inDoubt()) {
      show(risk, time, standing);
    }
  }

  private void show(PortfolioRisk risk, long time, Standing standing) {
    boolean known =
        standing.complete()
            && !Doubt.HISTORY_LOADING.isIn(standing.doubts())
            && !Doubt.UNCONFIRMED_PRICE.isIn(standing.doubts());
    dashboard.chartPoint(
        risk.portfolio(),
        time,
        known ? risk.oamlr() : Double.NaN,
        known ? risk.get(Measure.VAR) : Double.NaN,
        standing.threshold(),
        standing.inDoubt());
  }

  boolean isInDoubt(String portfolio) {
    return standingOf(portfolio).inDoubt();
  }

  private Standing standingOf(String name) {
    Portfolio portfolio = engine.portfolios().get(name);
    List<LimitStatus> caps = engine.limits().worstOn(name, MinuteRecorder::capsOamlr);
    return new Standing(
        engine.awaitedBy(name).doubts() | (portfolio == null ? 0 : portfolio.blindingDoubts(null)),
        portfolio != null && portfolio.isComplete(),
        caps.stream().anyMatch(cap -> cap.state() == LimitState.UNKNOWN),
        caps.stream().mapToDouble(LimitStatus::threshold).min().orElse(Double.NaN));
  }

  private static boolean capsOamlr(Limit limit) {
    return limit.measure() == Measure.OAMLR
        && limit.rule().equals(Rule.cap(Measure.OAMLR, null).in(limit.rule().unit()));
  }

  /**
   * Some minutes have ended in the present state.
   *
   * @param times one in each, in order
   */
  void end(List<Long> times, int date) {
    if (times.isEmpty()) {
      return;
    }
    for (String name : engine.names()) {
      Portfolio portfolio = engine.portfolios().get(name);
      Set<Flag> awaited = Flag.of(Doubt.in(engine.awaitedBy(name).doubts()));
      Supplier<PortfolioRisk> risk = portfolio == null ? null : portfolio.valueLater();
      waiting.add(
          new Ended(
              name,
              times,
              date,
              risk == null ? null : () -> risk.get().with(awaited),
              standingOf(name),
              history == null ? List.of() : engine.limits().worstOn(name, limit -> true),
              fills.get(name)));
    }
    shown.clear();
    forgetFillsBefore(Nanos.minuteOf(times.get(0)));
  }

  private void forgetFillsBefore(int minute) {
    for (String name : List.copyOf(fills.keySet())) {
      if (requireNonNull(fills.get(name)).appliedIn() < minute && !unsavedFills.contains(name)) {
        fills.remove(name);
        storedFills.remove(name);
      }
    }
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  /** Writes until about this many positions and records have been done, and returns how many. */
  int write(int most) {
    int done = 0;
    while (done < most && !waiting.isEmpty()) {
      Ended ended = waiting.remove();
      PortfolioRisk risk = ended.risk() == null ? null : ended.risk().get();
      ended.times().forEach(time -> write(ended, time, risk));
      done += risk == null ? 0 : risk.positions().size();
      done += ended.times().size() * (1 + ended.limits().size());
    }
    return done;
  }

  private void write(Ended ended, long time, @Nullable PortfolioRisk risk) {
    Standing standing = ended.standing();
    if (risk != null) {
      show(risk, time, standing);
    }
    if (history != null) {
      RecentFills recent = ended.fills();
      recent = recent != null && recent.appliedIn() == Nanos.minuteOf(time) ? recent : null;
      history.minute(
          new PortfolioMinute(
              ended.portfolio(),
              time,
              ended.date(),
              risk,
              standing.inDoubt(),
              standing.threshold(),
              ended.limits(),
              recent == null ? 0 : recent.applied(),
              recent == null ? null : recent.symbol()));
    }
  }

  void save() {
    for (String name : unsavedFills) {
      publishFills(name);
      storedFills.put(requireNonNull(fills.get(name)), name);
    }
    unsavedFills.clear();
  }
}
