package io.lowtide.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.lowtide.config.Config;
import io.lowtide.config.TopicSettings;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.state.Store;
import io.lowtide.records.output.Output;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.streams.StreamsConfig;

/**
 * A topic as the engine creates it if it is missing.
 *
 * @param key what its key is, in words
 * @param isState it is one of the engine's own, which must have exactly these partitions
 */
public record TopicPlan(
    String name, int partitions, Retention retention, String key, boolean isState) {
  /**
   * Only closed segments are compacted or trimmed. This is the least that Confluent Cloud takes.
   */
  private static final int SMALL_SEGMENT = 50 << 20;

  /** None of these deletes a record for a timestamp that its producer gave it. */
  public enum Retention {
    WEEK_FROM_ARRIVAL("7 days from arrival", Duration.ofDays(7).toMillis()),
    MONTH("30 days", Duration.ofDays(30).toMillis()),
    FOR_EVER("for ever", Long.MAX_VALUE),
    UNTIL_READ("until processed", Long.MAX_VALUE),
    COMPACTED("the last record of each key", Long.MAX_VALUE);

    private final String words;
    private final long millis;

    Retention(String words, long millis) {
      this.words = words;
      this.millis = millis;
    }

    public String words() {
      return words;
    }

    /** Completes "should keep". */
    public String kept() {
      return this == COMPACTED ? words : "them " + (millis == Long.MAX_VALUE ? "" : "for ") + words;
    }

    /** {@link Long#MAX_VALUE} if time deletes nothing. */
    public long millis() {
      return millis;
    }

    public Map<String, String> configs() {
      if (this == COMPACTED) {
        return Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
      }
      Map<String, String> configs = new HashMap<>();
      configs.put(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
      configs.put(RETENTION_MS_CONFIG, millis == Long.MAX_VALUE ? "-1" : Long.toString(millis));
      configs.put(RETENTION_BYTES_CONFIG, "-1");
      if (this == WEEK_FROM_ARRIVAL) {
        configs.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
      }
      return configs;
    }
  }

  private TopicPlan(String name, int partitions, Retention retention, String key) {
    this(name, partitions, retention, key, false);
  }

  /**
   * With those that Kafka Streams would create for itself, but with settings that some clusters
   * refuse.
   */
  public static List<TopicPlan> all(Cluster cluster) {
    List<TopicPlan> plans = new ArrayList<>(inputs(cluster.config()));
    plans.addAll(outputs(cluster.config()));
    plans.add(terms(cluster));
    plans.addAll(ofRoutes(cluster.config().topics()));
    int partitions = cluster.config().topics().partitions();
    for (Hop<?> hop : Hop.all()) {
      plans.add(
          new TopicPlan(
              cluster.topicOf(hop), partitions, Retention.UNTIL_READ, "target partition", true));
    }
    for (Store store : Store.values()) {
      plans.add(
          new TopicPlan(
              cluster.changelogOf(store), partitions, Retention.COMPACTED, "its store's", true));
    }
    return plans;
  }

  /** The routes write these, and the engine does not. */
  static List<TopicPlan> ofRoutes(TopicSettings topics) {
    return List.of(
        new TopicPlan(topics.name(TopicSettings.PRE_TRADE), 1, Retention.MONTH, "portfolio"),
        new TopicPlan(
            topics.name(TopicSettings.RESERVATIONS),
            1,
            Retention.WEEK_FROM_ARRIVAL,
            "internal to the pre-trade check"),
        new TopicPlan(
            topics.name(TopicSettings.LIMIT_CLAIMS),
            1,
            Retention.WEEK_FROM_ARRIVAL,
            "internal to limit changes"));
  }

  static TopicPlan terms(Cluster cluster) {
    return new TopicPlan(cluster.applicationId() + "-terms", 1, Retention.FOR_EVER, "none", true);
  }

  public static List<TopicPlan> inputs(Config config) {
    TopicSettings topics = config.topics();
    List<TopicPlan> plans = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      String name = topics.name(kind.label());
      plans.add(
          kind == Kind.QUOTES || kind == Kind.TRADES
              ? new TopicPlan(
                  name, topics.partitions(), Retention.WEEK_FROM_ARRIVAL, "any, or none")
              : new TopicPlan(name, 1, Retention.FOR_EVER, "any, or none"));
    }
    return plans;
  }

  public static List<TopicPlan> outputs(Config config) {
    List<TopicPlan> plans = new ArrayList<>();
    for (Output output : Output.values()) {
      TopicPlan plan = of(output, config.topics());
      plans.add(plan);
      String copy = output.avroTopic(config);
      if (copy != null) {
        plans.add(new TopicPlan(copy, plan.partitions, plan.retention, plan.key));
      }
    }
    return plans;
  }

  private static TopicPlan of(Output output, TopicSettings topics) {
    String name = topics.name(output.label());
    return switch (output) {
      case PORTFOLIO_RISK -> new TopicPlan(name, 1, Retention.COMPACTED, "portfolio");
      case POSITION_RISK -> new TopicPlan(name, 1, Retention.COMPACTED, "portfolio|symbol");
      case LIMIT_EVENTS -> new TopicPlan(name, 1, Retention.FOR_EVER, "limit id");
      case LIMIT_STATUS -> new TopicPlan(name, 1, Retention.COMPACTED, "portfolio|limit id");
      case LIQUIDITY_ALERTS -> new TopicPlan(name, 1, Retention.FOR_EVER, "symbol");
      case AUDIT -> new TopicPlan(name, 1, Retention.FOR_EVER, "limit id");
      case DESK_VIEW, DESK_MARKET ->
          new TopicPlan(name, 1, Retention.COMPACTED, "internal to the dashboard");
      case HISTORY -> new TopicPlan(name, 1, Retention.WEEK_FROM_ARRIVAL, "internal to history");
      case REJECTS -> new TopicPlan(name, 1, Retention.MONTH, "the original key");
    };
  }

  /**
   * The user's {@code kafka.topic.*} settings apply, except where they would change its retention.
   */
  public NewTopic toNewTopic(Config config, boolean smallSegments) {
    Map<String, String> configs = new HashMap<>();
    if (smallSegments && (retention == Retention.COMPACTED || retention == Retention.UNTIL_READ)) {
      configs.put(SEGMENT_BYTES_CONFIG, Integer.toString(SMALL_SEGMENT));
    }
    config
        .kafka()
        .forEach(
            (key, value) -> {
              if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                configs.put(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
              }
            });
    configs.putAll(retention.configs());
    return new NewTopic(name, Optional.of(partitions), replicasIn(config)).configs(configs);
  }

  /** Empty for the brokers' default. */
  private static Optional<Short> replicasIn(Config config) {
    String replicas =
        config.kafka().getOrDefault(StreamsConfig.REPLICATION_FACTOR_CONFIG, "-1").strip();
    if (!replicas.matches("-1|[1-9]\\d{0,2}")) {
      throw new BadInputException(
          "kafka.replication.factor must be from 1 to 999, or -1 for the brokers' default");
    }
    return Optional.of(Short.valueOf(replicas)).filter(count -> count > 0);
  }
}
