package io.lowtide.kafka;

import io.lowtide.config.Config;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.Host;
import io.lowtide.engine.OperatingException;
import io.lowtide.kafka.checks.ExistingTopics;
import io.lowtide.kafka.internals.CommitPacer;
import io.lowtide.kafka.internals.TickBundler;
import io.lowtide.kafka.internals.TickReader;
import io.lowtide.kafka.topology.BoundedRocksDb;
import io.lowtide.kafka.topology.LowtideTopology;
import io.lowtide.records.wire.WireFormats;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TaskMetadata;
import org.apache.kafka.streams.ThreadMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the topology. */
public final class StreamsEngine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsEngine.class);
  private static final Duration CLOSE_WITHIN = Duration.ofSeconds(20);

  private final KafkaStreams streams;
  private final OrphanedTransactions orphans;
  private final Host host;

  /**
   * Checks any existing state and topics, and creates any missing topics. Nothing is processed
   * until {@link #start}.
   *
   * @param onFailure told if the engine stops by itself
   */
  public StreamsEngine(
      Cluster cluster, Path stateDir, MeterRegistry meters, Consumer<Throwable> onFailure) {
    Config config = cluster.config();
    if (config.kafka().containsKey(StreamsConfig.STATE_DIR_CONFIG)) {
      throw new BadInputException("kafka.state.dir cannot be set; pass --data-dir");
    }
    LowtideTopology topology = new LowtideTopology(config, meters);
    WireFormats formats = topology.share().formats();
    try {
      // First what a slip can fail, since joining fixes the terms of a new installation.
      Map<String, Object> wanted =
          withBundling(settings(cluster, stateDir), new TickReader(config, formats));
      StreamsConfig given = new StreamsConfig(wanted);
      cluster.requireFeedTopics();
      LocalState local = new LocalState(stateDir.resolve(cluster.applicationId()));
      local.claim(Installation.join(cluster), staticMember(config));
      Duration commitInterval =
          Duration.ofMillis(given.getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG));
      // With the other protocol, Kafka Streams makes its own consumer, which has no pacer.
      if (given.getString(StreamsConfig.GROUP_PROTOCOL_CONFIG).equalsIgnoreCase("classic")) {
        wanted.put(
            StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
            Math.max(commitInterval.toMillis(), CommitPacer.LONGEST_WAIT.toMillis()));
        if (staticMember(config) == null) {
          // After a crash it is then let straight back in, with no wait for its session to end.
          wanted.put(
              StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
              local.memberName(config.inputs().feedTopics()));
        }
      }
      StreamsConfig settings = new StreamsConfig(wanted);
      ExistingTopics.requireSound(cluster);
      cluster.ensure(TopicPlan.all(cluster));
      host = topology.share().host();
      streams =
          new KafkaStreams(
              topology, settings, new EngineClients(settings, commitInterval, topology.share()));
      int threads = settings.getInt(StreamsConfig.NUM_STREAM_THREADS_CONFIG);
      streams.setUncaughtExceptionHandler(
          new ThreadFailures(threads, onFailure, InstantSource.system()));
    } catch (ConfigException invalid) {
      throw new BadInputException("kafka settings: " + invalid.getMessage());
    }
    streams.setStateListener(
        (now, before) -> {
          LOG.debug("{} after {}", now, before);
          if (now.hasStartedOrFinishedShuttingDown()) {
            formats.close();
          }
          if (now == KafkaStreams.State.ERROR) {
            onFailure.accept(new OperatingException("Kafka Streams has shut itself down", null));
          }
        });
    streams.setGlobalStateRestoreListener(new RestoreProgress(meters));
    orphans =
        new OrphanedTransactions(cluster, () -> streams.state() == KafkaStreams.State.REBALANCING);
    Gauge.builder("lowtide.tasks", () -> tasks(ThreadMetadata::activeTasks))
        .tag("role", "active")
        .description("Partitions of stages that this instance works on, or stands by for")
        .register(meters);
    Gauge.builder("lowtide.tasks", () -> tasks(ThreadMetadata::standbyTasks))
        .tag("role", "standby")
        .register(meters);
  }

  /** See {@link Host#setBehindSince}. */
  public void setBehindSince(long wallClock) {
    host.setBehindSince(wallClock);
  }

  public boolean isPressed() {
    return host.isPressed();
  }

  /** The Kafka Streams settings: these defaults, with the user's over them. */
  public static Map<String, Object> settings(Cluster cluster, Path stateDir) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // The wait for a commit while the engine is behind. It is otherwise less.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 100);
    settings.put(StreamsConfig.POLL_MS_CONFIG, 30);
    // The stages combine their own writes, so Streams' cache would only add a copy.
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
    // What is written early in an interval is then not left for the commit to send.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 15);
    // A commit then sends all of its partitions' batches in one request.
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 8 << 20);
    settings.put(ProducerConfig.SEND_BUFFER_CONFIG, -1);
    settings.put(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
    settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 30_000);
    // A commit that meets the end of the last one is told to try again, after this long.
    settings.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 5);
    // Long enough to ask another broker for the coordinator, before waiting for a silent one again.
    settings.put(ProducerConfig.RECONNECT_BACKOFF_MS_CONFIG, 500);
    settings.put(ProducerConfig.RECONNECT_BACKOFF_MAX_MS_CONFIG, 2_000);
    settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000);
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    // A new instance first copies state, and is given work at the next of these. None is shorter.
    settings.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    settings.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    return cluster.clientSettings(settings);
  }

  /** Any interceptors of the user's come first, and see each record as it was sent. */
  private static Map<String, Object> withBundling(Map<String, Object> settings, TickReader reader) {
    String key = ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG;
    String own = StreamsConfig.mainConsumerPrefix(key);
    Object theirs =
        settings.getOrDefault(own, settings.getOrDefault(StreamsConfig.consumerPrefix(key), ""));
    settings.put(own, (theirs.equals("") ? "" : theirs + ",") + TickBundler.class.getName());
    settings.put(StreamsConfig.mainConsumerPrefix(TickBundler.READER), reader);
    // This counts bundles, each of up to a poll's worth of ticks.
    settings.putIfAbsent(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 16);
    return settings;
  }

  private static @Nullable String staticMember(Config config) {
    String key = ConsumerConfig.GROUP_INSTANCE_ID_CONFIG;
    return Stream.of(StreamsConfig.mainConsumerPrefix(key), StreamsConfig.consumerPrefix(key), key)
        .map(config.kafka()::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private int tasks(Function<ThreadMetadata, Set<TaskMetadata>> role) {
    return streams.metadataForLocalThreads().stream().map(role).mapToInt(Set::size).sum();
  }

  public void start() {
    streams.start();
  }

  /** True while it starts, rebalances or restores, however long that takes. */
  public boolean isLive() {
    return !streams.state().hasStartedOrFinishedShuttingDown();
  }

  public boolean isProcessing() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** How many records wait in the partitions that this instance reads; NaN if it reads none. */
  public double lag() {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("records-lag"))
        .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
        .filter(Double::isFinite)
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }

  /** Leaves the group, so that the other instances take its partitions at once. */
  @Override
  public void close() {
    orphans.close();
    streams.close(
        CloseOptions.timeout(CLOSE_WITHIN)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
