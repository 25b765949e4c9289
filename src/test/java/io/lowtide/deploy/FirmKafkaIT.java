package io.lowtide.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.lowtide.Inputs;
import io.lowtide.Program;
import io.lowtide.cli.Cli;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster whose topics, rules and logins are somebody else's. */
class FirmKafkaIT {
  @TempDir static Path brokerFolder;
  private static FirmBroker broker;
  private static Admin admin;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    broker = new FirmBroker(brokerFolder);
    admin = Admin.create(Map.of("bootstrap.servers", broker.address));
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  private Cli doctor(String settings, String... more) throws IOException {
    Path config = Files.writeString(folder.resolve("doctor.yaml"), settings);
    List<Object> args =
        new ArrayList<>(
            List.of("doctor", "--bootstrap-servers", broker.address, "--config", config));
    args.addAll(List.of(more));
    return Cli.run(args.toArray());
  }

  private void assertHealthy(String prefix) throws IOException {
    assertThat(doctor("topics: {prefix: " + prefix + "}").out())
        .isEqualToIgnoringNewLines("Faults: 0. Warnings: 0.");
  }

  private static List<String> topics(String prefix) throws Exception {
    return admin.listTopics().names().get().stream()
        .filter(name -> name.startsWith(prefix))
        .toList();
  }

  private void assertGivesTheReport(String prefix) {
    try (RunningEngine engine = RunningEngine.on(broker.address, prefix, folder)) {
      Inputs inputs = new Inputs().steadyHistory("A").position("08:00:00", "fund", "A", 500);
      engine.send(inputs.limit("L", "fund", "oamlr", 1e5).quote("15:00:00", "A", 99, 101).lines());
      engine.awaitFiguresOf(inputs.report());
    }
  }

  /** Does what Kafka's tools would with a command that Lowtide has printed. */
  private static void carryOut(String command) throws Exception {
    List<String> words = List.of(command.substring(command.indexOf("kafka-")).split(" ", -1));
    String topic = words.get(words.indexOf("--topic") + 1);
    Map<String, String> configs = new HashMap<>();
    for (String word : words) {
      for (String pair : word.contains("=") ? word.split(",", -1) : new String[0]) {
        configs.put(pair.split("=", -1)[0], pair.split("=", -1)[1]);
      }
    }
    if (words.contains("--create")) {
      int partitions = Integer.parseInt(words.get(words.indexOf("--partitions") + 1));
      admin
          .createTopics(
              List.of(
                  new NewTopic(topic, Optional.of(partitions), Optional.empty()).configs(configs)))
          .all()
          .get();
      return;
    }
    List<AlterConfigOp> changes =
        configs.entrySet().stream()
            .map(
                each ->
                    new AlterConfigOp(
                        new ConfigEntry(each.getKey(), each.getValue()), AlterConfigOp.OpType.SET))
            .toList();
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes))
        .all()
        .get();
  }

  @Test
  void itStartsWhereSegmentSizesAreRefusedAndDoctorCreatesNothing() throws Exception {
    assertThat(doctor("topics: {prefix: msk.a.}").out())
        .contains("UNKNOWN  Whether this user may read and write msk.a.", "Faults: 0. Warnings: 0.")
        .hasLineCount(3);
    assertThat(topics("msk.a.")).isEmpty();
    assertThat(admin.listGroups().all().get())
        .noneMatch(each -> each.groupId().startsWith("msk.a."));
    assertThat(admin.listTransactions().all().get())
        .noneMatch(each -> each.transactionalId().startsWith("msk.a."));

    assertGivesTheReport("msk.a.");

    assertHealthy("msk.a.");
    List<String> printed =
        doctor("topics: {prefix: msk.b.}", "--print-topics").out().lines().toList();
    for (String command : printed) {
      carryOut(command);
    }
    assertThat(printed).hasSameSizeAs(topics("msk.a."));
    assertHealthy("msk.b.");
  }

  @Test
  void topicsThatWouldLoseDataAreRefusedUntilTheCommandsThatItGivesAreRun() throws Exception {
    for (String label : List.of("positions", "limit-status", "audit", "quotes")) {
      carryOut("kafka-topics.sh --create --topic confluent." + label + " --partitions 3");
    }
    Cli doctor = doctor("topics: {prefix: confluent.}");
    assertThat(doctor.status()).isEqualTo(1);
    assertThat(doctor.out())
        .contains(
            "FAULT    confluent.positions deletes records after 7 days", "Faults: 3. Warnings: 1.");
    assertThat(doctor("topics: {prefix: confluent., acceptDataLoss: true}").status()).isZero();

    try (JarProcess engine =
        new JarProcess(
            folder,
            Map.of("LOWTIDE_TOPICS_PREFIX", "confluent."),
            "run",
            "--port=0",
            "--bootstrap-servers",
            broker.address)) {
      assertThat(engine.exitStatus()).isEqualTo(1);
      assertThat(engine.err()).contains("confluent.audit deletes", "topics.acceptDataLoss");
      for (String line : engine.err().lines().filter(each -> each.contains("--alter")).toList()) {
        carryOut(line);
      }
    }

    assertGivesTheReport("confluent.");
    assertHealthy("confluent.");
  }

  @Test
  void doctorNamesMoreReplicasThanBrokersASettingThatIsRefusedAndAMissingFeed() throws IOException {
    assertThat(doctor("kafka: {replication.factor: 3}").out())
        .contains("FAULT", "replication factor of 3");
    assertThat(doctor("{topics: {prefix: msk.c.}, kafka: {topic.segment.ms: 1000}}").out())
        .contains("FAULT", "not editable");
    assertThat(doctor("feeds: [{topic: absent, kind: quotes}]").out())
        .contains("FAULT", "absent is missing");
  }

  @Test
  void aLoginModuleIsFoundAmongTheExtraJarsOfTheLauncherAndTheImage() throws IOException {
    Container image = new Container(folder.resolve("image"), Map.of());
    Path jars = Files.createDirectory(image.mount("/opt/lowtide/jars"));
    String entry = StandInLogin.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(jars.resolve("login.jar")));
        InputStream compiled = StandInLogin.class.getResourceAsStream("/" + entry)) {
      jar.putNextEntry(new JarEntry(entry));
      compiled.transferTo(jar);
    }
    Map<String, String> login =
        new HashMap<>(
            Map.of(
                "LOWTIDE_KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT",
                "LOWTIDE_KAFKA_SASL_MECHANISM", "PLAIN",
                "LOWTIDE_KAFKA_SASL_JAAS_CONFIG",
                    StandInLogin.class.getName() + " required username=engine password=tide;"));
    List<String> args = List.of("doctor", "--bootstrap-servers", broker.saslAddress);
    List<String> launcher = new ArrayList<>(args);
    launcher.add(0, Path.of("lowtide").toAbsolutePath().toString());

    try (Program without = new JarProcess(folder, login, args.toArray())) {
      assertThat(without.exitStatus()).isEqualTo(2);
      assertThat(without.err()).contains("StandInLogin");
    }
    assertThat(image.runImage(args, login).output()).contains("Faults: 0");
    login.put("EXTRA_JARS", jars.toString());
    assertThat(new Program(folder, login, launcher).output()).contains("Faults: 0");
  }

  @Test
  void oauthWorksWithTheConfiguredEndpointUnlessTheUserHasListedOthers() throws IOException {
    HttpServer provider =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    provider.createContext(
        "/token",
        exchange -> {
          byte[] body = ("{\"access_token\": \"" + FirmBroker.TOKEN + "\"}").getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    provider.start();
    String endpoint = "http://127.0.0.1:" + provider.getAddress().getPort() + "/token";
    Path config =
        Files.writeString(
            folder.resolve("oauth.yaml"),
            """
            kafka:
              security.protocol: SASL_PLAINTEXT
              sasl.mechanism: OAUTHBEARER
              sasl.jaas.config: org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required;
              sasl.login.callback.handler.class: org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler
              sasl.oauthbearer.token.endpoint.url: %s
              sasl.oauthbearer.client.credentials.client.id: engine
              sasl.oauthbearer.client.credentials.client.secret: ebb
            """
                .formatted(endpoint));
    Object[] args = {"doctor", "--config", config, "--bootstrap-servers", broker.saslAddress};
    String other = "-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=" + endpoint + "-2";
    try (JarProcess refused = new JarProcess(folder, Map.of("JDK_JAVA_OPTIONS", other), args)) {
      assertThat(new JarProcess(folder, Map.of(), args).output()).contains("Faults: 0");
      assertThat(refused.exitStatus()).isEqualTo(2);
      assertThat(refused.err()).contains("allowed.urls");
    } finally {
      provider.stop(0);
    }
  }
}
