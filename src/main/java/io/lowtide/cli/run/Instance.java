package io.lowtide.cli.run;

import static java.util.Objects.requireNonNull;

import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.ReservationEntry;
import io.lowtide.analysis.whatif.Reservations;
import io.lowtide.config.Config;
import io.lowtide.history.History;
import io.lowtide.kafka.AnswerWriter;
import io.lowtide.kafka.ChangeWriter;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.HistoryReader;
import io.lowtide.kafka.MarketMirror;
import io.lowtide.kafka.OutputReader;
import io.lowtide.kafka.SharedLog;
import io.lowtide.kafka.StreamsEngine;
import io.lowtide.kafka.backlog.BacklogMonitor;
import io.lowtide.kafka.broker.EmbeddedBroker;
import io.lowtide.limits.Claim;
import io.lowtide.records.output.Output;
import io.lowtide.web.WebServer;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.view.ReadModel;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** One running Lowtide: the routes, the engine, and the view of its outputs, wired together. */
public final class Instance implements Backend {
  private final Lifetime lifetime;
  private final ReadModel view;
  private final PublishedState published;
  private final Reservations reservations;
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final String address;
  private final @Nullable String notice;
  private volatile String brokers = "";
  private volatile @Nullable StreamsEngine engine;
  private volatile @Nullable OutputReader reader;
  private volatile @Nullable ChangeWriter changes;
  private volatile @Nullable SharedLog<ReservationEntry> log;
  private volatile @Nullable SharedLog<Claim> claims;
  private volatile @Nullable AnswerWriter answers;
  private volatile @Nullable History history;

  /**
   * Serves HTTP at once, so that probes are answered while the rest starts.
   *
   * @param notice for the top of the dashboard
   */
  public Instance(HttpOptions http, Config config, Lifetime lifetime, @Nullable String notice) {
    this.lifetime = lifetime;
    this.notice = notice;
    view = new ReadModel(config, Clock.systemUTC());
    published = new PublishedState(config.settings());
    reservations = new Reservations(published.fills());
    // These two have names that break Prometheus's rules.
    meters
        .config()
        .meterFilter(
            MeterFilter.deny(id -> id.getName().matches("system.cpu.count|process.cpu.time")));
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    WebServer web = lifetime.own(new WebServer(http.host, http.port, view, this, meters));
    address =
        "http://"
            + (http.host.contains(":") ? "[" + http.host + "]" : http.host)
            + ":"
            + web.port();
  }

  /** Starts a broker in this process, and returns the way to it. */
  public Cluster embed(Config config, DataDirectory data, int port) {
    EmbeddedBroker broker = lifetime.own(new EmbeddedBroker(data.broker(), port));
    // A static member is let straight back in after a crash, with no wait for its session to end.
    Map<String, String> kafka = new HashMap<>(config.kafka());
    kafka.putIfAbsent(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), "embedded");
    return new Cluster(broker.bootstrapServers(), config.withKafka(kafka));
  }

  /**
   * @param listener hears every output record after the view has taken it
   */
  public void start(Cluster cluster, DataDirectory data, OutputReader.Listener listener) {
    StreamsEngine started =
        lifetime.own(new StreamsEngine(cluster, data.state(), meters, lifetime::fail));
    data.raiseVersion();
    Gauge.builder("lowtide.lag", started::lag)
        .baseUnit("records")
        .description("Waiting in the partitions that this instance reads")
        .register(meters);
    Webhooks webhooks = new Webhooks(cluster, meters, lifetime);
    webhooks.relayEvents();
    brokers = cluster.bootstrapServers();
    ChangeWriter writer = lifetime.own(new ChangeWriter(cluster));
    changes = writer;
    answers = lifetime.own(new AnswerWriter(cluster));
    engine = started;
    started.start();
    log = lifetime.own(SharedLog.of(cluster, writer, reservations, lifetime::fail));
    claims = lifetime.own(SharedLog.ofClaims(cluster, writer, lifetime::fail));
    if (cluster.config().history().enabled()) {
      keepHistory(cluster, data, () -> hasStarted() && !started.isPressed());
    }
    MarketMirror market = new MarketMirror(published);
    Set<Output> outputs = EnumSet.complementOf(EnumSet.of(Output.HISTORY));
    OutputReader.Listener all =
        (output, key, value) -> {
          try {
            if (output == Output.DESK_MARKET) {
              market.accept(key, value);
            }
            view.accept(output, key, value);
            listener.record(output, key, value);
          } catch (RuntimeException stray) {
            // It stays on its topic, so stopping here would stop every instance at every start.
            view.skipped(output, stray);
          }
        };
    OutputReader following = lifetime.own(new OutputReader(cluster, outputs, all, lifetime::fail));
    reader = following;
    webhooks.escalate(view, following, writer);
    lifetime.background(
        "lowtide-backlog",
        new BacklogMonitor(
            cluster,
            following::positions,
            (waited, ageUnknown) -> {
              view.backlog().measured(waited, ageUnknown);
              started.setBehindSince(view.backlog().since());
            }));
  }

  private void keepHistory(Cluster cluster, DataDirectory data, BooleanSupplier engineHasTime) {
    History kept = lifetime.own(new History(cluster.config(), data.history()));
    history = kept;
    HistoryReader copier = new HistoryReader(cluster, kept, engineHasTime);
    Gauge.builder("lowtide.history.behind", copier::secondsBehind)
        .baseUnit("seconds")
        .description("Since history was last known to hold all that is published")
        .register(meters);
    lifetime.background("lowtide-history", copier);
  }

  @Override
  public History history() {
    History kept = history;
    if (kept == null) {
      throw History.switchedOff();
    }
    return kept;
  }

  public String address() {
    return address;
  }

  ReadModel view() {
    return view;
  }

  @Override
  public boolean isLive() {
    StreamsEngine running = engine;
    return running == null || running.isLive();
  }

  @Override
  public boolean isReady() {
    StreamsEngine running = engine;
    // Any partition will do: one instance that is restoring must not take the others out of
    // service.
    return running != null
        && running.isProcessing()
        && hasFigures()
        && view.heartbeats().isAnyLive();
  }

  /** Ready, and every partition of every instance is at work. */
  boolean hasStarted() {
    return isReady() && view.heartbeats().isLive();
  }

  @Override
  public boolean hasFigures() {
    OutputReader following = reader;
    SharedLog<ReservationEntry> orders = log;
    SharedLog<Claim> claimed = claims;
    return following != null
        && following.hasCaughtUp()
        && orders != null
        && orders.hasCaughtUp()
        && claimed != null
        && claimed.hasCaughtUp();
  }

  @Override
  public PublishedState published() {
    return published;
  }

  @Override
  public Reservations reservations() {
    return reservations;
  }

  @Override
  public boolean append(ReservationEntry entry) {
    return requireNonNull(log).append(entry.orderId(), entry);
  }

  @Override
  public boolean claim(Claim claim) {
    return requireNonNull(claims).append("", claim);
  }

  @Override
  public void recordAnswer(String portfolio, byte[] answer) {
    requireNonNull(answers).write(portfolio, answer);
  }

  @Override
  public void write(String label, String key, byte[] value) {
    requireNonNull(changes).write(label, key, value);
  }

  @Override
  public @Nullable String notice() {
    return notice;
  }

  @Override
  public String bootstrapServers() {
    return brokers;
  }
}
