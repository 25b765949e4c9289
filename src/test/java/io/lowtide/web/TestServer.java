package io.lowtide.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.Json;
import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.ReservationEntry;
import io.lowtide.analysis.whatif.Reservations;
import io.lowtide.config.OidcSettings;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.history.History;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Cause;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Claim;
import io.lowtide.limits.Claims;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitReading;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.limits.Peak;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.Output;
import io.lowtide.records.output.RiskJson;
import io.lowtide.storage.ClaimFormat;
import io.lowtide.storage.ReservationFormat;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The real server and view, with the test in the place of the engine and its broker. */
final class TestServer implements Backend, AutoCloseable {
  final ReadModel view;
  final List<JsonNode> written = new CopyOnWriteArrayList<>();
  final PublishedState published = new PublishedState(Settings.DEFAULTS);
  final Reservations reservations = new Reservations(published.fills());
  final List<JsonNode> answers = new CopyOnWriteArrayList<>();

  /** Runs before an entry goes into the log of reservations. */
  volatile Runnable onAppend = () -> {};

  private final Claims claims = new Claims();
  private long offset;
  volatile BiConsumer<String, byte[]> onWrite = (label, value) -> {};
  volatile boolean ready = true;
  volatile Runnable onMarket = () -> {};
  volatile Runnable onNotice = () -> {};
  private final WebServer server;
  private final @Nullable History history;

  TestServer(Map<String, String> environment) {
    this(environment, null);
  }

  /**
   * @param history null to have it switched off
   */
  TestServer(Map<String, String> environment, @Nullable History history) {
    this(environment, history, Clock.systemUTC());
  }

  TestServer(Map<String, String> environment, @Nullable History history, Clock clock) {
    this.history = history;
    Map<String, String> variables = new HashMap<>(environment);
    variables.put("LOWTIDE_HISTORY_ENABLED", String.valueOf(history != null));
    view = new ReadModel(ConfigLoader.load(null, variables), clock);
    OidcSettings oidc = view.config().access().oidc();
    // With sign-in it listens at the public URL, unless that has a path and so is a proxy's.
    URI page = URI.create(oidc == null ? "" : oidc.publicUrl());
    int port = page.getPath().equals("/") ? Math.max(0, page.getPort()) : 0;
    server =
        new WebServer(
            "127.0.0.1", port, view, this, new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
    heartbeat(Duration.ZERO);
  }

  int port() {
    return server.port();
  }

  Client client() {
    return new Client("http://127.0.0.1:" + port());
  }

  void heartbeat(Duration age) {
    view.backlog().measured(Duration.ZERO, false);
    long then = view.heartbeats().wallClock() - age.toNanos();
    for (int partition = 0; partition < view.config().topics().partitions(); partition++) {
      DashboardRecord beat =
          new DashboardRecord.Heartbeat(partition, then, then, then, then, then, false);
      view.accept(Output.DESK_VIEW, beat.key(), beat.toJson());
      published.priceClock(partition, then);
    }
  }

  void incompleteLoads(DashboardRecord.Load... loads) {
    DashboardRecord record = new DashboardRecord.IncompleteLoads(List.of(loads));
    view.accept(Output.DESK_VIEW, record.key(), record.toJson());
  }

  /** Publishes a limit that is unknown because a load has not ended. */
  void limitAwaitingALoad(String id, String portfolio) {
    limit(id, portfolio, LimitState.UNKNOWN, 50);
    ObjectNode status = view.risk().limits(portfolio).get(0);
    status.putArray("flags").add("LOAD_INCOMPLETE");
    view.accept(Output.LIMIT_STATUS, portfolio + '|' + id, JsonTrees.bytes(status));
  }

  void define(Limit limit) {
    view.accept(
        Output.AUDIT,
        limit.id(),
        AuditEntry.ofLimit(
                view.heartbeats().wallClock(), new ChangeNote(null, null), null, limit, false)
            .toJson());
  }

  /** Publishes a limit of 100 on OAMLR, with an incident if it is in breach. */
  void limit(String id, String portfolio, LimitState state, double value) {
    Limit limit = Limit.standing(id, portfolio, Measure.OAMLR, 100);
    LimitStatus status =
        new LimitStatus(
            limit,
            state,
            new LimitReading(value, 100, value / 100, value / 100, 0, false),
            null,
            new Peak(value, 100, value / 100),
            List.of(),
            false);
    long now = view.heartbeats().wallClock();
    define(limit);
    view.accept(
        Output.LIMIT_STATUS, portfolio + '|' + id, JsonRecords.record(LimitJson.status(status)));
    if (state == LimitState.BREACH) {
      LimitEvent event =
          new LimitEvent(
              "first",
              "first",
              now,
              LimitState.OK,
              status,
              Cause.MARKET,
              List.of(),
              Set.of(),
              null);
      view.accept(Output.AUDIT, id, AuditEntry.ofIncident(now, event).toJson());
    }
  }

  /**
   * Publishes a portfolio that holds 1, 2, 3 and so on of these symbols, none of which has a price.
   */
  void portfolio(String name, List<String> symbols) {
    Portfolios portfolios = new Portfolios(Settings.DEFAULTS);
    for (int i = 0; i < symbols.size(); i++) {
      portfolios.hold(
          name, new Holding(name, symbols.get(i), i + 1, view.heartbeats().wallClock()));
    }
    PortfolioRisk risk = portfolios.get(name).value();
    for (PositionRisk member : risk.positions()) {
      view.accept(
          Output.POSITION_RISK,
          name + '|' + member.symbol(),
          JsonRecords.record(RiskJson.position(JsonRecords.time(risk.time()), name, member)));
    }
    view.accept(Output.PORTFOLIO_RISK, name, JsonRecords.record(RiskJson.portfolio(risk, "USD")));
  }

  @Override
  public void write(String label, String key, byte[] value) {
    written.add(Json.parse(value));
    if (label.equals("audit")) {
      view.accept(Output.AUDIT, key, value);
    } else {
      onWrite.accept(label, value);
    }
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public boolean isReady() {
    return ready;
  }

  @Override
  public boolean hasFigures() {
    return true;
  }

  @Override
  public PublishedState published() {
    onMarket.run();
    return published;
  }

  @Override
  public History history() {
    if (history == null) {
      throw History.switchedOff();
    }
    return history;
  }

  @Override
  public Reservations reservations() {
    return reservations;
  }

  @Override
  public synchronized boolean append(ReservationEntry entry) {
    onAppend.run();
    return reservations.apply(
        offset++,
        ReservationFormat.decode(ReservationFormat.encode(entry)),
        view.heartbeats().wallClock());
  }

  @Override
  public boolean claim(Claim claim) {
    return claims.grant(ClaimFormat.decode(ClaimFormat.encode(claim)));
  }

  @Override
  public void recordAnswer(String portfolio, byte[] answer) {
    answers.add(Json.parse(answer));
  }

  @Override
  public String notice() {
    onNotice.run();
    return null;
  }

  @Override
  public void close() {
    server.close();
  }

  @Override
  public String bootstrapServers() {
    return "localhost:9092";
  }
}
