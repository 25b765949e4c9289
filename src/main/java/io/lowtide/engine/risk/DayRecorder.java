package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.doubts.Doubt;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.LimitReading;
import io.lowtide.limits.Rule;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Publishes each portfolio's day for its chart: a point a minute, and its fills. */
final class DayRecorder {
  private record Fills(long time, int count, String symbol) {}

  private record Point(int minute, boolean known) {}

  private final DashboardOutputs dashboard;
  private final RiskEngine engine;
  private final Map<String, Point> lastPoints = new HashMap<>();
  private final Map<String, Fills> lastFills = new HashMap<>();
  private final Set<String> filled = new HashSet<>();

  DayRecorder(DashboardOutputs dashboard, RiskEngine engine) {
    this.dashboard = dashboard;
    this.engine = engine;
  }

  void filled(String portfolio, Holding holding) {
    Fills last = lastFills.get(portfolio);
    int before =
        last != null && Nanos.minuteOf(last.time()) == Nanos.minuteOf(holding.time())
            ? last.count()
            : 0;
    if (!filled.add(portfolio) && before == 0) {
      publishFills(portfolio);
    }
    lastFills.put(portfolio, new Fills(holding.time(), before + 1, holding.symbol()));
  }

  /** Call with each portfolio record published. */
  void published(PortfolioRisk risk) {
    String name = risk.portfolio();
    boolean traded = filled.remove(name);
    if (traded) {
      publishFills(name);
    }
    boolean known =
        risk.complete()
            && !risk.flags().contains(Flag.HISTORY_LOADING)
            && !Doubt.UNCONFIRMED_PRICE.isIn(
                requireNonNull(engine.portfolios().get(name)).blindingDoubts(null));
    Point point = new Point(Nanos.minuteOf(risk.time()), known);
    Point last = lastPoints.get(name);
    if (traded || last == null || last.minute() != point.minute() || (known && !last.known())) {
      lastPoints.put(name, point);
      dashboard.chartPoint(
          name,
          risk.time(),
          known ? risk.oamlr() : Double.NaN,
          known ? risk.get(Measure.VAR) : Double.NaN,
          threshold(name));
    }
  }

  void forget(String portfolio) {
    lastPoints.remove(portfolio);
    lastFills.remove(portfolio);
    filled.remove(portfolio);
    dashboard.forgetChart(portfolio);
  }

  private void publishFills(String portfolio) {
    Fills fills = requireNonNull(lastFills.get(portfolio));
    dashboard.chartFills(portfolio, fills.time(), fills.count(), fills.symbol());
  }

  private double threshold(String name) {
    return engine.limits().inForceOn(name).stream()
        .filter(limit -> limit.rule().equals(Rule.cap(Measure.OAMLR, null).in(limit.rule().unit())))
        .mapToDouble(
            limit ->
                LimitReading.of(limit, requireNonNull(engine.portfolios().get(name)).valued())
                    .threshold())
        .min()
        .orElse(Double.NaN);
  }
}
