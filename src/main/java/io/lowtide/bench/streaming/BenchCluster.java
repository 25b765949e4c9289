package io.lowtide.bench.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Waits;
import io.lowtide.config.Config;
import io.lowtide.config.TopicSettings;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.web.view.JsonTrees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** A broker on loopback and a scratch folder, for one run of the benchmark. */
public final class BenchCluster implements AutoCloseable {
  /** The probes' symbols have no bars, and must be followed at any scale. */
  static final String ALL_SYMBOLS = "engine: {maxSymbols: " + Integer.MAX_VALUE + "}\n";

  private static final String SETTINGS_FILE = "settings.yaml";

  private final Path folder;
  private final ChildJvm broker;
  private final String bootstrapServers;
  private final Admin admin;

  public BenchCluster(Path folder) {
    this.folder = folder;
    broker =
        new ChildJvm(
            folder.resolve("broker"),
            ChildJvm.likeAnEngine(1024),
            Map.of(),
            BrokerMain.class.getName());
    bootstrapServers = broker.await("Listening at (\\S+)\\.");
    admin = cluster("").admin();
  }

  /** Default settings, on topics of their own. */
  Cluster cluster(String prefix) {
    TopicSettings topics =
        new TopicSettings(prefix, Map.of(), TopicSettings.DEFAULTS.partitions(), false);
    return new Cluster(bootstrapServers, Config.DEFAULTS.withTopics(topics));
  }

  ChildJvm startEngine(Cluster cluster, int heapMiB) {
    return startEngine(cluster, heapMiB, ALL_SYMBOLS);
  }

  /**
   * Started again on the same topics, it has the same data directory.
   *
   * @param settings its configuration file
   */
  ChildJvm startEngine(Cluster cluster, int heapMiB, String settings) {
    String prefix = cluster.config().topics().prefix();
    Path home = folder.resolve(prefix + "engine");
    try {
      Files.writeString(Files.createDirectories(home).resolve(SETTINGS_FILE), settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new ChildJvm(
        home,
        ChildJvm.likeAnEngine(heapMiB),
        Map.ofEntries(
            Map.entry("LOWTIDE_TOPICS_PREFIX", prefix),
            Map.entry("LOWTIDE_HISTORY_ENABLED", "" + cluster.config().history().enabled()),
            // The feed stops while others have their turn, and while the figures are checked.
            Map.entry("LOWTIDE_MODEL_SILENT_AFTER", "15m")),
        ChildJvm.PRODUCT,
        "run",
        "--config",
        SETTINGS_FILE,
        "--bootstrap-servers",
        bootstrapServers,
        "--port",
        0);
  }

  /** Where the engine on those topics keeps its embedded history. */
  Path historyOf(Cluster cluster) {
    return folder.resolve(cluster.config().topics().prefix() + "engine/lowtide-data/history");
  }

  static String addressOf(ChildJvm engine) {
    return engine.await("Ready: .* HTTP at (http\\S+)");
  }

  /** What an engine's routes give for its figures. */
  static JsonNode riskAt(String address, String query) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address + "/api/v1/risk" + query)).build();
    return JsonTrees.parse(
        HttpClient.newHttpClient()
            .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
            .join()
            .body());
  }

  /** Its arguments are the broker, the topic prefix and the scale. */
  ChildJvm startBaseline(Class<?> main, Cluster cluster, double scale, List<String> options) {
    String prefix = cluster.config().topics().prefix();
    ChildJvm child =
        new ChildJvm(
            folder.resolve(prefix + main.getSimpleName()),
            options,
            Map.of(),
            main.getName(),
            bootstrapServers,
            prefix,
            scale);
    child.await("(Running)");
    return child;
  }

  /** Waits until an application has worked off these inputs and every topic between its stages. */
  void awaitDrained(ChildJvm contender, Cluster cluster, Kind... inputs) {
    Set<String> topics = new HashSet<>(topicsStartingWith(cluster.applicationId()));
    topics.removeIf(topic -> topic.endsWith("-changelog"));
    Arrays.stream(inputs).forEach(kind -> topics.add(cluster.config().topics().name(kind.label())));
    topics.addAll(
        topicsStartingWith(cluster.config().topics().prefix()).stream()
            .filter(topic -> topic.endsWith(Feed.SUFFIX))
            .toList());
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    Cluster.partitionsOf(admin, topics).forEach(each -> latest.put(each, OffsetSpec.latest()));
    Waits.until(
        cluster.applicationId() + " to catch up",
        () -> {
          contender.requireAlive();
          Map<TopicPartition, OffsetAndMetadata> done =
              Cluster.await(
                  admin
                      .listConsumerGroupOffsets(cluster.applicationId())
                      .partitionsToOffsetAndMetadata(),
                  "read offsets");
          // The last offset of a partition may be a transaction's marker, which nobody reads.
          return Cluster.await(admin.listOffsets(latest).all(), "read offsets").entrySet().stream()
              .allMatch(
                  end -> {
                    OffsetAndMetadata reached = done.get(end.getKey());
                    return end.getValue().offset() - (reached == null ? 0 : reached.offset()) <= 1;
                  });
        });
  }

  List<String> topicsStartingWith(String prefix) {
    return Cluster.await(admin.listTopics().names(), "list topics").stream()
        .filter(topic -> topic.startsWith(prefix))
        .toList();
  }

  /** Deletes a contender's topics, so that compacting them does not slow the next. */
  void deleteTopics(String prefix) {
    Cluster.await(admin.deleteTopics(topicsStartingWith(prefix)).all(), "delete topics");
    // The broker lists them for a moment longer, and would refuse to delete them again.
    Waits.until("the topics to go", () -> topicsStartingWith(prefix).isEmpty());
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
  }
}
