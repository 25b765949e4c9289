package io.lowtide.web.alerting;

import io.lowtide.config.Scope;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.ticks.IgnoreReason;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a scrape gives. Every instance gives all of the figures, as they are at the scrape. */
public final class RiskMetrics {
  private final ReadModel view;
  private final PrometheusMeterRegistry meters;
  private final FigureMetrics figures;

  public RiskMetrics(ReadModel view, PrometheusMeterRegistry meters) {
    this.view = view;
    this.meters = meters;
    figures = new FigureMetrics(new ScopedView(view, Scope.ALL), meters);
    seconds(
        "lowtide.heartbeat.age",
        "Since the quietest risk partition was heard",
        view.heartbeats()::age);
    seconds(
        "lowtide.behind",
        "The longest that a record has waited at a stage of any instance",
        view.backlog()::seconds);
    seconds("lowtide.data.age", "Since market time last moved", view.heartbeats()::dataAge);
    // Counters start at 0, or Prometheus would not see the first reject as an increase.
    Stream.concat(
            Stream.of(Kind.values()).map(kind -> view.config().topics().name(kind.label())),
            view.config().inputs().feedTopics().stream())
        .forEach(
            topic ->
                Counter.builder("lowtide.rejects")
                    .tag("topic", topic)
                    .description("Records sent to the rejects topic")
                    .register(meters));
    Gauge.builder("lowtide.symbols", view::symbolCount)
        .description("That the engine follows")
        .register(meters);
    Counter.builder("lowtide.records.set.aside")
        .description("Instrument records and bars of symbols that there is no room to follow")
        .register(meters);
    Counter.builder("lowtide.ticks").description("Quotes and trades read").register(meters);
    for (IgnoreReason reason : IgnoreReason.values()) {
      Counter.builder("lowtide.ticks.not.counted")
          .tag("reason", reason.name().toLowerCase(Locale.ROOT))
          .description("Ticks that were market noise")
          .register(meters);
    }
  }

  /**
   * @param withFigures false while the view is still reading old records, which could page someone
   */
  public synchronized String scrape(Scope scope, boolean withFigures) {
    if (scope.isAll()) {
      return scrape(meters, figures, withFigures);
    }
    // The engine's own metrics count the records of all portfolios.
    PrometheusMeterRegistry own = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try {
      return scrape(own, new FigureMetrics(new ScopedView(view, scope), own), withFigures);
    } finally {
      own.close();
    }
  }

  private static String scrape(
      PrometheusMeterRegistry meters, FigureMetrics figures, boolean withFigures) {
    if (withFigures) {
      figures.update();
    }
    return meters.scrape();
  }

  private void seconds(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).baseUnit("seconds").description(description).register(meters);
  }
}
