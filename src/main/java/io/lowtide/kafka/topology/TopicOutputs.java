package io.lowtide.kafka.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.alerts.LiquidityReading;
import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Dismissals;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.MarketClock;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.input.Reject;
import io.lowtide.engine.load.IncompleteLoad;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import io.lowtide.market.ticks.IgnoreReason;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import io.lowtide.portfolio.SuppliedCorrelations;
import io.lowtide.records.output.AlertJson;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.Output;
import io.lowtide.records.output.RejectJson;
import io.lowtide.records.output.RiskJson;
import io.lowtide.storage.MatrixLoading;
import io.lowtide.storage.StoredFormat;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a stage's outputs to their topics, and counts them. */
final class TopicOutputs implements Outputs, DashboardOutputs {
  private final StreamsContext context;
  private final MeterRegistry meters;
  private final Counter ticksRead;
  private final Counter recordsSetAside;
  private final Map<IgnoreReason, Counter> ticksIgnored = new EnumMap<>(IgnoreReason.class);

  TopicOutputs(StreamsContext context, MeterRegistry meters) {
    this.context = context;
    this.meters = meters;
    ticksRead = meters.counter("lowtide.ticks");
    recordsSetAside = meters.counter("lowtide.records.set.aside");
    for (IgnoreReason reason : IgnoreReason.values()) {
      ticksIgnored.put(
          reason,
          meters.counter(
              "lowtide.ticks.not.counted", "reason", reason.name().toLowerCase(Locale.ROOT)));
    }
  }

  @Override
  public void portfolio(PortfolioRisk risk) {
    String name = risk.portfolio();
    String time = JsonRecords.time(risk.time());
    for (PositionRisk member : risk.positions()) {
      publish(
          Output.POSITION_RISK,
          name + '|' + member.key(),
          JsonRecords.record(RiskJson.position(time, name, member)));
    }
    publish(
        Output.PORTFOLIO_RISK,
        name,
        JsonRecords.record(RiskJson.portfolio(risk, context.config().settings().currency())));
  }

  @Override
  public void positionClosed(String portfolio, String symbol) {
    publish(Output.POSITION_RISK, portfolio + '|' + symbol, null);
  }

  @Override
  public void portfolioForgotten(String portfolio) {
    publish(Output.PORTFOLIO_RISK, portfolio, null);
  }

  @Override
  public void event(LimitEvent event) {
    String id = event.status().limit().id();
    publish(Output.LIMIT_EVENTS, id, JsonRecords.record(LimitJson.event(event)));
    if (event.incidentId() != null) {
      publish(Output.AUDIT, id, AuditEntry.ofIncident(context.wallClock(), event).toJson());
    }
  }

  @Override
  public void status(LimitStatus status) {
    publish(
        Output.LIMIT_STATUS, keyOf(status.limit()), JsonRecords.record(LimitJson.status(status)));
  }

  @Override
  public void limitEnded(Limit limit) {
    publish(Output.LIMIT_STATUS, keyOf(limit), null);
  }

  @Override
  public void limitChanged(ChangeNote note, @Nullable Limit before, Limit after, boolean isRaise) {
    publish(
        Output.AUDIT,
        after.id(),
        AuditEntry.ofLimit(context.wallClock(), note, before, after, isRaise).toJson());
  }

  @Override
  public void raiseExpired(Limit raise, @Nullable Limit next) {
    publish(
        Output.AUDIT, raise.id(), AuditEntry.ofExpiry(context.wallClock(), raise, next).toJson());
  }

  @Override
  public void dismissed(Dismissal dismissal) {
    publish(
        Output.AUDIT,
        dismissal.doubt().name(),
        AuditEntry.ofDismissal(context.wallClock(), dismissal).toJson());
  }

  @Override
  public void doubts(List<OpenDoubt> doubts) {
    publish(DashboardRecord.Doubts.of(context.partition(), doubts));
  }

  @Override
  public void alert(LiquidityAlert alert) {
    publish(Output.LIQUIDITY_ALERTS, alert.symbol(), JsonRecords.record(AlertJson.alert(alert)));
  }

  @Override
  public void reject(Reject reject) {
    meters.counter("lowtide.rejects", "topic", reject.origin().topic()).increment();
    context.publish(
        Output.REJECTS, RejectJson.key(reject), RejectJson.value(reject, context.wallClock()));
  }

  @Override
  public void recordSetAside() {
    recordsSetAside.increment();
  }

  @Override
  public void ticksRead(int count) {
    ticksRead.increment(count);
  }

  @Override
  public void ticksIgnored(IgnoreReason reason, int count) {
    requireNonNull(ticksIgnored.get(reason)).increment(count);
  }

  @Override
  public void heartbeat(MarketClock clock, boolean awaitsCorrelations) {
    long wallClock = context.wallClock();
    publish(
        new DashboardRecord.Heartbeat(
            context.partition(),
            wallClock,
            clock.marketTime(),
            clock.heardAt(),
            clock.now(wallClock),
            clock.staleClock(wallClock),
            awaitsCorrelations));
  }

  @Override
  public void chartPoint(
      String portfolio, long time, double oamlr, double var, double threshold, boolean inDoubt) {
    publish(new DashboardRecord.Point(portfolio, time, oamlr, var, threshold, inDoubt));
  }

  @Override
  public void chartFills(String portfolio, long time, int count, String symbol) {
    publish(new DashboardRecord.Fills(portfolio, time, count, symbol));
  }

  @Override
  public void peak(LimitStatus status) {
    publish(
        new DashboardRecord.Peak(
            status.limit().portfolio(),
            status.limit().id(),
            requireNonNull(status.incidentId()),
            status.peak().utilisation(),
            status.peak().value(),
            status.peak().threshold()));
  }

  @Override
  public void liquidity(String symbol, LiquidityReading now, List<LiquidityReading> today) {
    publish(DashboardRecord.Liquidity.of(symbol, now, today));
  }

  @Override
  public void incompleteLoads(List<IncompleteLoad> loads) {
    publish(
        new DashboardRecord.IncompleteLoads(
            loads.stream()
                .map(
                    load ->
                        new DashboardRecord.Load(
                            load.name(), load.since(), load.reason(), load.timedOut()))
                .toList()));
  }

  @Override
  public void profile(Profile profile) {
    copy("profile|" + profile.symbol(), ToRisk.class, new ToRisk.NewProfile(profile));
  }

  @Override
  public void estimates(int page, EstimateBatch batch) {
    copy("estimates|" + page, ToRisk.class, batch);
  }

  @Override
  public void correlations(long matrix, SuppliedCorrelations correlations) {
    correlations
        .loadings()
        .forEach(
            (symbol, vector) ->
                publish(
                    Output.DESK_MARKET,
                    "loading|" + symbol,
                    new MatrixLoading(matrix, vector).encode()));
  }

  @Override
  public void holding(Holding holding) {
    copy("holding|" + holding.book() + '|' + holding.symbol(), Holding.class, holding);
  }

  @Override
  public void orderFill(int partition, int slot, Fill fill) {
    copy("fill|" + partition + '|' + slot, Fill.class, fill);
  }

  @Override
  public void nav(Nav nav) {
    copy("nav|" + nav.portfolio(), Nav.class, nav);
  }

  @Override
  public void dismissal(Dismissal dismissal) {
    copy(
        "dismissal|" + String.join("|", Dismissals.scopeOf(dismissal)), Dismissal.class, dismissal);
  }

  @Override
  public void priceClock(int partition, long time) {
    copy("clock|" + partition, Long.class, time);
  }

  @Override
  public void forgetSymbol(String symbol) {
    publish(Output.DESK_MARKET, "profile|" + symbol, null);
  }

  @Override
  public void forgetEstimates(int page) {
    publish(Output.DESK_MARKET, "estimates|" + page, null);
  }

  @Override
  public void forgetHolding(String book, String symbol) {
    publish(Output.DESK_MARKET, "holding|" + book + '|' + symbol, null);
  }

  @Override
  public void forgetLiquidity(String symbol) {
    publish(Output.DESK_VIEW, DashboardRecord.Liquidity.keyOf(symbol), null);
  }

  @Override
  public void forgetChart(String portfolio) {
    for (long time = 0; time < Nanos.DAY; time += Nanos.MINUTE) {
      publish(
          Output.DESK_VIEW, new DashboardRecord.Point(portfolio, time, 0, 0, 0, false).key(), null);
      publish(Output.DESK_VIEW, new DashboardRecord.Fills(portfolio, time, 0, "").key(), null);
    }
  }

  private <T> void copy(String key, Class<T> type, T value) {
    publish(Output.DESK_MARKET, key, StoredFormat.INSTANCE.encode(type, value));
  }

  private void publish(DashboardRecord record) {
    publish(Output.DESK_VIEW, record.key(), record.toJson());
  }

  private void publish(Output output, String key, byte @Nullable [] value) {
    context.publish(output, key.getBytes(UTF_8), value);
  }

  private static String keyOf(Limit limit) {
    return String.join("|", limit.names());
  }
}
