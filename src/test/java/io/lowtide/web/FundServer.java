package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.FedEngine;
import io.lowtide.Inputs;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import io.lowtide.measures.PositionRisk;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.Output;
import io.lowtide.records.output.RiskJson;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * The real server over an engine in memory. Shares are at 100. The book {@code fund/book} holds 500
 * of A, in Energy, and 200 of B, in Banks; {@code fund/other} holds 100 of C, in Mines.
 */
final class FundServer implements AutoCloseable {
  static final String EARLIER = "2024-03-01T22:00:00Z";

  final TestServer server;
  final Client client;

  private final FedEngine engine =
      new FedEngine(Config.DEFAULTS, Nanos.of(Instant.parse(Inputs.at("10:00:00"))));
  private final ScheduledExecutorService beats = Executors.newSingleThreadScheduledExecutor();
  private Duration silence = Duration.ZERO;

  FundServer() {
    this(Map.of());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  FundServer(Map<String, String> environment) {
    server = new TestServer(environment);
    client = server.client();
    engine.publishTo(server.published);
    Inputs inputs = new Inputs();
    Map.of("A", "Energy", "B", "Banks", "C", "Mines")
        .forEach(
            (symbol, sector) ->
                inputs
                    .add(
                        Kind.INSTRUMENTS,
                        "symbol",
                        symbol,
                        "sector",
                        sector,
                        "name",
                        symbol + " plc",
                        "beta",
                        1.5)
                    .steadyHistory(symbol));
    inputs.position(EARLIER, "fund/book", "A", 500).position(EARLIER, "fund/book", "B", 200);
    inputs.position(EARLIER, "fund/other", "C", 100);
    send(inputs.add(Kind.NAVS, "ts", EARLIER, "portfolio", "fund", "nav", 100_000));
    server.onWrite =
        (label, value) -> {
          Inputs written = new Inputs();
          written
              .lines()
              .add(
                  new Inputs.Line(
                      Kind.valueOf(label.toUpperCase(Locale.ROOT)), new String(value, UTF_8)));
          send(written);
        };
    beats.scheduleAtFixedRate(this::beat, 1, 1, TimeUnit.SECONDS);
  }

  /** Roncalli and others (2021), Liquidity Stress Testing in Asset Management, part 3. */
  void holdThePublishedExample() {
    double[] shares = {435_100, 300_100, 50_400, 200_500, 75_500, 17_500, 1_800};
    double[] prices = {89, 123, 488, 102, 167, 319, 1_589};
    double[] soldADay = {20_000, 20_000, 10_000, 20_000, 20_000, 2_000, 1_000};
    Inputs inputs = new Inputs();
    for (int i = 0; i < shares.length; i++) {
      inputs
          .bar(Inputs.TODAY.minusDays(3), "S" + i, prices[i], "volume", 5 * soldADay[i])
          .position(EARLIER, "example", "S" + i, shares[i]);
    }
    send(inputs.add(Kind.NAVS, "ts", EARLIER, "portfolio", "example", "nav", 141_733_600));
  }

  /** Returns once the view shows all that follows from it. */
  synchronized void send(Inputs inputs) {

    List<String> before = List.copyOf(engine.statusesByKey.keySet());
    engine.send(inputs).settle().settle();

    engine.portfolios.forEach(
        (name, risk) -> {
          for (PositionRisk member : risk.positions()) {
            publish(
                Output.POSITION_RISK,
                name + '|' + member.key(),
                RiskJson.position(JsonRecords.time(risk.time()), name, member));
          }
          publish(Output.PORTFOLIO_RISK, name, RiskJson.portfolio(risk, "USD"));
        });
    engine.statusesByKey.forEach(
        (key, status) -> publish(Output.LIMIT_STATUS, key, LimitJson.status(status)));
    before.stream()
        .filter(key -> !engine.statusesByKey.containsKey(key))
        .forEach(key -> server.view.accept(Output.LIMIT_STATUS, key, null));
    engine.audit.forEach(this::audit);
    engine.audit.clear();
    beat();
  }

  /** Moves the engine's clock on. */
  synchronized void pass(Duration time) {
    engine.pass(time);
    send(new Inputs());
  }

  synchronized void silentFor(Duration time) {
    silence = time;
    beat();
  }

  private void audit(AuditEntry entry) {
    server.view.accept(Output.AUDIT, "", entry.toJson());
  }

  private void publish(Output output, String key, JsonRecords.Body record) {
    server.view.accept(output, key, JsonRecords.record(record));
  }

  private synchronized void beat() {
    server.view.backlog().measured(Duration.ZERO, false);
    long wallClock = Nanos.of(Instant.now().minus(silence));
    for (int partition = 0; partition < server.view.config().topics().partitions(); partition++) {
      DashboardRecord beat =
          new DashboardRecord.Heartbeat(
              partition, wallClock, engine.now(), wallClock, engine.now(), Nanos.NONE, false);
      server.view.accept(Output.DESK_VIEW, beat.key(), beat.toJson());
      server.published.priceClock(partition, Nanos.NONE);
    }
  }

  @Override
  public void close() {
    beats.shutdownNow();
    server.close();
  }
}
