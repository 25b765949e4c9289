package io.lowtide.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.Program;
import io.lowtide.Programs;
import io.lowtide.cli.Cli;
import io.lowtide.cli.RunningEngine;
import io.lowtide.config.Config;
import io.lowtide.config.HistorySettings;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.kafka.Cluster;
import io.lowtide.web.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** What {@code docker compose config} gives, and each service but Grafana run from it. */
class ComposeIT {
  private final Map<String, String> addresses = new HashMap<>();
  private final Map<String, Container> containers = new HashMap<>();
  private JsonNode compose;

  @TempDir Path folder;

  @BeforeEach
  void read() {
    String program = Programs.find("docker-compose").toString();
    String file = Path.of("docker-compose.yml").toAbsolutePath().toString();
    compose =
        Json.parse(
            new Program(folder, Map.of(), List.of(program, "-f", file, "config", "--format=json"))
                .output());
  }

  @Test
  void theSecondFilePointsHistoryAtItsPostgres() {
    List<String> command = new ArrayList<>(List.of(Programs.find("docker-compose").toString()));
    for (String file : List.of("docker-compose.yml", "docker-compose.postgres.yml")) {
      command.addAll(List.of("-f", Path.of(file).toAbsolutePath().toString()));
    }
    command.addAll(List.of("config", "--format=json"));
    JsonNode services =
        Json.parse(new Program(folder, Map.of("HISTORY_PASSWORD", "chosen"), command).output())
            .get("services");
    Map<String, String> variables = new HashMap<>();
    services
        .at("/engine/environment")
        .forEachEntry((name, value) -> variables.put(name, value.asText()));
    JsonNode database = services.at("/postgres/environment");

    HistorySettings history = ConfigLoader.load(null, variables).history();
    assertThat(history.url()).endsWith("//postgres:5432/" + database.get("POSTGRES_DB").asText());
    assertThat(history.username()).isEqualTo(database.get("POSTGRES_USER").asText());
    assertThat(history.password()).isEqualTo(database.get("POSTGRES_PASSWORD").asText());
  }

  @Test
  void imagesArePinnedAndEveryPortIsOnLoopbackAndChecked() {
    assertThat(compose.get("services").fieldNames())
        .toIterable()
        .containsOnly("kafka", "engine", "feed", "prometheus", "alertmanager", "grafana");
    assertThat(compose.findValuesAsText("image"))
        .allMatch(image -> image.matches(".*:v?\\d+\\.\\d+\\.\\d+"));
    for (JsonNode service : compose.get("services")) {
      assertThat(service.path("ports"))
          .allMatch(port -> port.path("host_ip").asText().equals("127.0.0.1"));
      assertThat(service.has("healthcheck")).isEqualTo(service.has("ports"));
    }
  }

  @Test
  void grafanaIsGivenPrometheusAndTheFolderThatHoldsTheDashboard() {
    JsonNode dashboard = compose.at("/services/grafana/volumes/0");
    assertThat(Path.of(dashboard.get("source").asText())).isRegularFile();
    assertThat(yaml("grafana-dashboards"))
        .contains("path=" + Path.of(dashboard.get("target").asText()).getParent() + "}");
    assertThat(yaml("grafana-sources"))
        .contains("url=http://prometheus:" + compose.at("/services/prometheus/ports/0/target"));
  }

  private String yaml(String config) {
    return new Yaml()
        .<Object>load(compose.at("/configs/" + config + "/content").asText())
        .toString();
  }

  @Test
  @SuppressWarnings("try") // The broker has only to be there.
  void theSimulatedSqueezeReachesAlertmanagerThoughTheFeedIsKilledOnTheWay() throws Exception {
    Map.of(
            "kafka",
            List.of(9092, 19092, 19093),
            "engine",
            List.of(8080),
            "prometheus",
            List.of(9090),
            "alertmanager",
            List.of(9093))
        .forEach((service, ports) -> ports.forEach(port -> standIn(service, port)));
    String manager = Programs.find("prometheus-alertmanager").toString();
    String server = Programs.find("prometheus").toString();
    Programs.find("wget");
    Map<String, String> kafka = new HashMap<>();
    Container brokers = container("kafka");
    environment("kafka")
        .forEach(
            (name, value) ->
                kafka.put(
                    name.substring("KAFKA_".length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                    brokers.translate(value)));
    try (Broker broker = new Broker(kafka);
        Program engine = container("engine").runImage(command("engine"), environment("engine"));
        Program prometheus = container("prometheus").run(server, command("prometheus"), Map.of());
        Program alertmanager =
            container("alertmanager").run(manager, command("alertmanager"), Map.of())) {
      assertThat(isHealthy("engine")).as("before it has started").isFalse();
      Map.of("engine", engine, "prometheus", prometheus, "alertmanager", alertmanager)
          .forEach(
              (name, program) ->
                  await(name)
                      .atMost(RunningEngine.PATIENCE)
                      .pollInterval(Duration.ofMillis(500))
                      .failFast(program::assertRunning)
                      .until(() -> isHealthy(name)));

      String outside = addresses.get("kafka:9092");
      try (Program feed = container("feed").runImage(command("feed"), environment("feed"))) {
        await()
            .atMost(RunningEngine.PATIENCE)
            .failFast(feed::assertRunning)
            .until(() -> trades(outside).size() > 50);
      }
      int beforeTheKill = trades(outside).size();
      try (Program feed = container("feed").runImage(command("feed"), environment("feed"))) {
        Client alerts = new Client("http://" + addresses.get("alertmanager:9093"));
        await()
            .atMost(RunningEngine.PATIENCE)
            .pollInterval(Duration.ofMillis(500))
            .failFast(feed::assertRunning)
            .untilAsserted(
                () ->
                    assertThat(alerts.get("/api/v2/alerts").body())
                        .contains("LowtideLimitBreach", "small-cap-oamlr"));
      }
      assertThat(trades(outside)).hasSizeGreaterThan(beforeTheKill).doesNotHaveDuplicates();

      Path other = Files.writeString(folder.resolve("other.yaml"), "topics: {prefix: real.}");
      String hosts = "--bootstrap-servers=" + outside;
      assertThat(
              Cli.run("load", SecureKafkaIT.bookInBreach(folder), hosts, "--config", other)
                  .status())
          .isZero();
      assertThat(Cli.run("load", "--simulated", hosts, "--config", other).err())
          .contains("--simulated needs tick topics that are new");
    }
  }

  private void standIn(String service, int port) {
    int free = Broker.freePort();
    for (String host : List.of(service, "0.0.0.0", "127.0.0.1")) {
      addresses.put(host + ":" + port, "127.0.0.1:" + free);
    }
    addresses.put("127.0.0.1/" + port, "127.0.0.1/" + free);
    addresses.put("--port=" + port, "--port=" + free);
    addresses.put("--host=0.0.0.0", "--host=127.0.0.1");
  }

  /** With its volumes and files in place. */
  private Container container(String name) throws IOException {
    if (containers.containsKey(name)) {
      return containers.get(name);
    }
    JsonNode service = compose.get("services").get(name);
    Container container = new Container(folder.resolve(name), addresses);
    for (JsonNode tmpfs : service.path("tmpfs")) {
      Files.createDirectory(container.mount(tmpfs.asText().replaceFirst(":.*", "")));
    }
    for (JsonNode volume : service.path("volumes")) {
      Path local = container.mount(volume.get("target").asText());
      if (volume.get("type").asText().equals("bind")) {
        Files.copy(Path.of(volume.get("source").asText()), local);
      } else {
        Files.createDirectory(local);
      }
    }
    for (JsonNode config : service.path("configs")) {
      String content =
          compose.get("configs").get(config.get("source").asText()).get("content").asText();
      Files.writeString(
          container.mount(config.get("target").asText()), container.translate(content));
    }
    containers.put(name, container);
    return container;
  }

  private boolean isHealthy(String name) throws IOException {
    List<String> test = words(compose.get("services").get(name).at("/healthcheck/test"));
    return container(name).run(test.get(1), test.subList(2, test.size()), Map.of()).exitStatus()
        == 0;
  }

  private List<String> command(String name) {
    return words(compose.get("services").get(name).get("command"));
  }

  private Map<String, String> environment(String name) {
    Map<String, String> variables = new HashMap<>();
    compose
        .get("services")
        .get(name)
        .path("environment")
        .properties()
        .forEach(each -> variables.put(each.getKey(), each.getValue().asText()));
    return variables;
  }

  private static List<String> words(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private static List<String> trades(String bootstrapServers) {
    try (KafkaConsumer<byte[], byte[]> consumer =
        new Cluster(bootstrapServers, Config.DEFAULTS).reader(Map.of("fetch.max.wait.ms", 20))) {
      List<TopicPartition> partitions =
          consumer.partitionsFor("lowtide.trades").stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<String> trades = new ArrayList<>();
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(50))) {
          if (record.headers().lastHeader("lowtide.marker") == null) {
            trades.add(new String(record.value(), UTF_8));
          }
        }
      }
      return trades;
    }
  }
}
