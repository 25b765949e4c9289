package io.lowtide.kafka;

import io.lowtide.config.Config;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.OperatingException;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.state.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;

/** A Kafka cluster, and how this installation connects to it. */
public record Cluster(String bootstrapServers, Config config) {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /**
   * A broker that is paused keeps its connections, so only a timeout frees a client from it, and
   * the client goes back to it several times: as a leader, as a coordinator, and to ask who now is.
   * With Kafka's 30 seconds the transaction runs out meanwhile, and a new client starts the same
   * round.
   */
  private static final int REQUEST_MILLIS = 5_000;

  /** As much as a request of the engine's holds, so that a slow line too carries one in time. */
  private static final int FETCH_BYTES = 8 << 20;

  /** Kafka's default, since a cluster may be slow to create many topics at once. */
  private static final int CREATION_MILLIS = 30_000;

  /** The group of the engine's instances, and the prefix of its internal topics. */
  public String applicationId() {
    return config
        .kafka()
        .getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, config.topics().prefix() + "engine");
  }

  /** The given defaults, with the user's {@code kafka:} settings over them. */
  public Map<String, Object> clientSettings(Map<String, ?> defaults) {
    OAuthSources.allow(config.kafka());
    Map<String, Object> settings = new HashMap<>();
    settings.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, REQUEST_MILLIS);
    // This one bounds a TLS handshake, and doubles after each failure.
    settings.put(CommonClientConfigs.SOCKET_CONNECTION_SETUP_TIMEOUT_MS_CONFIG, REQUEST_MILLIS);
    // How soon an idle client hears of a new leader, and a partition added to an input is read.
    settings.put(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, 10_000);
    settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, FETCH_BYTES);
    settings.putAll(defaults);
    settings.putAll(config.kafka());
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return settings;
  }

  /** A consumer outside any group that sees only committed records. */
  public KafkaConsumer<byte[], byte[]> reader(Map<String, ?> defaults) {
    Map<String, Object> settings = clientSettings(defaults);
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    settings.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Checks that the cluster answers, and creates those of the topics that are missing. */
  public void ensure(List<TopicPlan> plans) {
    Set<String> existing;
    try (Admin admin = admin()) {
      requireAnswer(admin);
      existing = await(admin.listTopics().names(), "list topics");
    }
    List<TopicPlan> missing =
        plans.stream().filter(plan -> !existing.contains(plan.name())).toList();
    if (!missing.isEmpty()) {
      try (Admin patient =
          admin(Map.of(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, CREATION_MILLIS))) {
        new TopicMaker(config, patient).create(missing);
      }
    }
  }

  public void requireAnswer(Admin admin) {
    DescribeClusterOptions soon = new DescribeClusterOptions().timeoutMs((int) PATIENCE.toMillis());
    await(admin.describeCluster(soon).clusterId(), "reach Kafka at " + bootstrapServers);
  }

  /** A feed's topic is not ours to create: a missing one is more likely a slip in its name. */
  void requireFeedTopics() {
    List<String> missing = new ArrayList<>(config.inputs().feedTopics());
    if (!missing.isEmpty()) {
      ensure(List.of());
      try (Admin admin = admin()) {
        missing.removeAll(await(admin.listTopics().names(), "list topics"));
      }
    }
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "feeds: Kafka at " + bootstrapServers + " has no topic " + String.join(", ", missing));
    }
  }

  public String groupOfWebhook(String name) {
    return applicationId() + "-webhook-" + name;
  }

  public String topicOf(Hop<?> hop) {
    return applicationId() + "-" + hop.label();
  }

  String changelogOf(Store store) {
    return applicationId() + "-" + store.label() + "-changelog";
  }

  public static List<TopicPartition> partitionsOf(Admin admin, Collection<String> topics) {
    DescribeTopicsOptions soon = new DescribeTopicsOptions().timeoutMs((int) PATIENCE.toMillis());
    return await(admin.describeTopics(topics, soon).allTopicNames(), "describe topics")
        .values()
        .stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(each -> new TopicPartition(topic.name(), each.partition())))
        .toList();
  }

  public Admin admin() {
    return admin(Map.of());
  }

  private Admin admin(Map<String, ?> defaults) {
    try {
      return Admin.create(clientSettings(defaults));
    } catch (KafkaException failure) {
      throw ConnectionFailure.ofSettings(failure, bootstrapServers);
    }
  }

  /**
   * @param purpose completes "cannot …"
   */
  public static <T> T await(Future<T> future, String purpose) {
    try {
      return future.get();
    } catch (ExecutionException failure) {
      Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
      throw new OperatingException(
          "cannot " + purpose + ": " + ConnectionFailure.why(cause), cause);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new OperatingException("stopped while trying to " + purpose, stopped);
    }
  }

  public static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }
}
