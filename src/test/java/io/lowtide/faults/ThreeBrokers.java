package io.lowtide.faults;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lowtide.Program;
import io.lowtide.cli.JarProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;

/**
 * Three Kafka processes of a given version, each a broker and a controller. Each engine reaches
 * each of them through a {@link Relay} of its own.
 */
final class ThreeBrokers implements AutoCloseable {
  /** How long one broker waits for another, as docs/kafka.md advises. */
  private static final int REQUEST_MILLIS = Integer.getInteger("brokers.timeout", 5_000);

  final class Node {
    final int id;
    final List<Relay> relays = Stream.generate(Relay::new).limit(Fleet.SEATS).toList();
    private final int port = Ports.free();
    private final int controllerPort = Ports.free();
    private final Path folder;
    Program process;

    private Node(int id, Path root) {
      this.id = id;
      folder = root.resolve("broker-" + id);
    }

    void start() {
      process = java("kafka.Kafka", "server.properties");
    }

    private Program format(Uuid cluster) {
      try {
        Files.writeString(Files.createDirectories(folder).resolve("server.properties"), settings());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return java(
          "kafka.tools.StorageTool",
          "format",
          "--cluster-id=" + cluster,
          "--config=server.properties");
    }

    private Program java(String main, Object... args) {
      List<String> entry =
          List.of(
              "-XX:+UseSerialGC",
              "-Dorg.slf4j.simpleLogger.showDateTime=true",
              "-Dorg.slf4j.simpleLogger.dateTimeFormat=HH:mm:ss.SSS",
              "-cp",
              classPath,
              main);
      return new Program(folder, Map.of(), JarProcess.java(entry, args));
    }

    private String settings() {
      String listeners = "DIRECT://127.0.0.1:" + port;
      String advertised = listeners;
      String protocols = "DIRECT:PLAINTEXT,CONTROLLER:PLAINTEXT";
      for (int seat = 0; seat < relays.size(); seat++) {
        listeners += ",ENGINE%d://127.0.0.1:%d".formatted(seat, relays.get(seat).target);
        advertised += ",ENGINE%d://127.0.0.1:%d".formatted(seat, relays.get(seat).port);
        protocols += ",ENGINE%d:PLAINTEXT".formatted(seat);
      }
      return """
          process.roles=broker,controller
          node.id=%d
          log.dirs=data
          listeners=%s,CONTROLLER://127.0.0.1:%d
          advertised.listeners=%s
          listener.security.protocol.map=%s
          controller.quorum.voters=%s
          controller.listener.names=CONTROLLER
          inter.broker.listener.name=DIRECT
          auto.create.topics.enable=false
          min.insync.replicas=2
          offsets.topic.num.partitions=3
          transaction.state.log.num.partitions=3
          num.network.threads=1
          request.timeout.ms=%d
          """
          .formatted(
              id,
              listeners,
              controllerPort,
              advertised,
              protocols,
              each(node -> node.id + "@127.0.0.1:" + node.controllerPort),
              REQUEST_MILLIS);
    }
  }

  final List<Node> nodes;
  private final String classPath;
  private final Admin admin;

  ThreeBrokers(String version, Path root) throws IOException {
    classPath = classPathOf(version, root);
    nodes = IntStream.range(0, 3).mapToObj(id -> new Node(id, root)).toList();
    Uuid cluster = Uuid.randomUuid();
    nodes.stream().map(node -> node.format(cluster)).toList().forEach(Program::output);
    nodes.forEach(Node::start);
    admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers()));
  }

  private static String classPathOf(String version, Path root) throws IOException {
    Path file = root.resolve("class-path.txt");
    List<String> maven =
        List.of(
            "mvn",
            "-B",
            "--file=" + Path.of("src/test/brokers/pom.xml").toAbsolutePath(),
            "dependency:build-classpath",
            "-Dbrokers.version=" + version,
            "-Dmdep.outputFile=" + file);
    new Program(root, Map.of(), maven).output();
    return Files.readString(file);
  }

  /** For the load and the auditor, which are never cut off. */
  String bootstrapServers() {
    return each(node -> "127.0.0.1:" + node.port);
  }

  String bootstrapServersOf(int seat) {
    return each(node -> "127.0.0.1:" + node.relays.get(seat).port);
  }

  private String each(Function<Node, String> address) {
    return nodes.stream().map(address).collect(joining(","));
  }

  /**
   * Until every partition has three replicas in sync and its first leader back, so that each broker
   * again leads a third of them, and coordinates a third of the groups and transactions.
   */
  void awaitWhole() {
    await("the brokers are whole")
        .atMost(Fleet.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptionsInstanceOf(ExecutionException.class)
        .untilAsserted(
            () -> {
              assertThat(admin.describeCluster().nodes().get()).hasSize(3);
              assertThat(partitions()).allMatch(each -> each.isr().size() == 3);
              admin.electLeaders(ElectionType.PREFERRED, null).partitions().get();
              assertThat(partitions())
                  .allMatch(each -> each.replicas().get(0).equals(each.leader()));
            });
  }

  private List<TopicPartitionInfo> partitions() throws ExecutionException, InterruptedException {
    Set<String> topics = admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
    return admin.describeTopics(topics).allTopicNames().get().values().stream()
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    for (Node node : nodes) {
      node.process.close();
      node.relays.forEach(Relay::close);
    }
  }
}
