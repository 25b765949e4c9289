package io.lowtide.cli;

import io.lowtide.config.Config;
import io.lowtide.records.Output;
import io.lowtide.stream.Cluster;
import io.lowtide.stream.EmbeddedBroker;
import io.lowtide.stream.Engine;
import io.lowtide.stream.OutputReader;
import io.lowtide.web.Health;
import io.lowtide.web.RiskView;
import io.lowtide.web.WebServer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** One running Lowtide: the routes, the engine, and the view of its outputs, wired together. */
final class Instance implements Health {
  private final Lifetime lifetime;
  private final RiskView view = new RiskView();
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final String address;
  private volatile @Nullable Engine engine;
  private volatile @Nullable OutputReader reader;

  /** Serves HTTP at once, so that probes are answered while the rest starts. */
  Instance(HttpOptions http, Lifetime lifetime) {
    this.lifetime = lifetime;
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
  Cluster embed(Config config, DataDirectory data, int port) {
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
  void start(Cluster cluster, DataDirectory data, OutputReader.Listener listener) {
    Engine started = lifetime.own(new Engine(cluster, data.state(), meters, lifetime::fail));
    engine = started;
    started.start();
    Set<Output> outputs = EnumSet.complementOf(EnumSet.of(Output.REJECTS));
    OutputReader.Listener both =
        (output, key, value) -> {
          view.accept(output, key, value);
          listener.record(output, key, value);
        };
    reader = lifetime.own(new OutputReader(cluster, outputs, both, lifetime::fail));
  }

  String address() {
    return address;
  }

  RiskView view() {
    return view;
  }

  @Override
  public boolean isLive() {
    Engine running = engine;
    return running == null || running.isLive();
  }

  @Override
  public boolean isReady() {
    Engine running = engine;
    return running != null && running.isProcessing() && hasFigures();
  }

  @Override
  public boolean hasFigures() {
    OutputReader following = reader;
    return following != null && following.hasCaughtUp();
  }
}
