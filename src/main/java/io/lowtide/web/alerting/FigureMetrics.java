package io.lowtide.web.alerting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.LimitState;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedStatus;
import io.lowtide.web.view.ScopedView;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.MultiGauge.Row;
import io.micrometer.core.instrument.Tags;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The figures of some or all portfolios as gauges. The number of series has a bound. */
final class FigureMetrics {
  private static final int MOST_PORTFOLIOS = 1_000;
  private static final int MOST_LIMITS = 2_000;

  private static final List<String> MEASURES =
      List.of("grossExposure", "var", "lvar", "transactionCost", "oamlr", "maxLiquidationDays");

  private final ScopedView visible;
  private final MeterRegistry meters;
  private final Map<String, MultiGauge> gauges = new HashMap<>();

  FigureMetrics(ScopedView visible, MeterRegistry meters) {
    this.visible = visible;
    this.meters = meters;
  }

  void update() {
    List<ObjectNode> portfolios = visible.portfolios();
    List<PublishedStatus> limits = visible.statuses();
    setPortfolios(portfolios);
    setLimits(limits);
    set(
        "lowtide.limits",
        "How many limits are in each state",
        counts(
            Tags.empty(),
            limits.stream().map(status -> status.state().name()).toList(),
            "state",
            LimitState.values()));
    set(
        "lowtide.liquidity.alerts",
        "How many liquidity alerts are active",
        counts(
            Tags.empty(),
            visible.activeAlerts().stream().map(alert -> alert.path("kind").asText()).toList(),
            "kind",
            AlertKind.values()));
    List<Doubt> doubts = visible.doubts().stream().map(OpenDoubt::doubt).toList();
    set(
        "lowtide.doubts",
        "How many doubts about data are open",
        Stream.of(Doubt.values())
            .map(
                doubt ->
                    Row.of(Tags.of("flag", doubt.name()), Collections.frequency(doubts, doubt))));
    set(
        "lowtide.limits.unmatched",
        "How many limits have a pattern or a symbol that matches nothing",
        visible.unmatchedLimits().size());
    set(
        "lowtide.loads.incomplete",
        "How many loads have begun and not ended",
        visible.incompleteLoadCount());
    set(
        "lowtide.series.left.out",
        "Portfolios and limits beyond the bound on series",
        Math.max(0, portfolios.size() - MOST_PORTFOLIOS)
            + Math.max(0, limits.size() - MOST_LIMITS));
  }

  private void setPortfolios(List<ObjectNode> portfolios) {
    set(
        "lowtide.portfolio.measure",
        "A portfolio's figure; NaN if unknown",
        portfolios.stream()
            .sorted(
                Comparator.comparingInt(
                    risk -> Holding.portfoliosOf(risk.path("portfolio").asText()).size()))
            .limit(MOST_PORTFOLIOS)
            .flatMap(this::measures));
  }

  private Stream<Row<Number>> measures(JsonNode risk) {
    Tags portfolio = Tags.of("portfolio", risk.path("portfolio").asText());
    return MEASURES.stream()
        .map(name -> Row.of(portfolio.and("measure", name), current(JsonTrees.number(risk, name))));
  }

  private void setLimits(List<PublishedStatus> limits) {
    List<PublishedStatus> worst =
        limits.stream().sorted(PublishedStatus.WORST_FIRST).limit(MOST_LIMITS).toList();
    set(
        "lowtide.limit.utilisation",
        "How much of a limit is used; above 1 is a breach",
        worst.stream().map(status -> Row.of(tags(status), current(status.utilisation()))));
    set(
        "lowtide.limit.state",
        "1 for the state that a limit is in, else 0",
        worst.stream()
            .flatMap(
                status ->
                    counts(
                        tags(status),
                        List.of(status.state().name()),
                        "state",
                        LimitState.values())));
  }

  private double current(double figure) {
    return visible.view().isCurrent() ? figure : Double.NaN;
  }

  private static Tags tags(PublishedStatus status) {
    Tags tags = Tags.of("limit", status.limit(), "portfolio", status.portfolio());
    return status.slice() == null ? tags : tags.and("slice", status.slice());
  }

  /** A series for each value of a field, which counts how often it was found. */
  private static Stream<Row<Number>> counts(
      Tags tags, List<String> found, String field, Enum<?>[] values) {
    return Stream.of(values)
        .map(Enum::name)
        .map(name -> Row.of(tags.and(field, name), Collections.frequency(found, name)));
  }

  private void set(String name, String description, int value) {
    set(name, description, Stream.of(Row.of(Tags.empty(), value)));
  }

  private void set(String name, String description, Stream<Row<Number>> rows) {
    gauges
        .computeIfAbsent(
            name, first -> MultiGauge.builder(name).description(description).register(meters))
        .register(rows.toList(), true);
  }
}
