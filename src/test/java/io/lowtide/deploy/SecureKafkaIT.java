package io.lowtide.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Certificates;
import io.lowtide.Json;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import io.lowtide.web.Client;
import io.lowtide.web.Receiver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar against a broker with TLS, SASL and ACLs. */
class SecureKafkaIT {
  private static final String TOKEN = "high-water-mark-1066";
  private static final String HOOK = "/hooks/neap-tide-1492";

  @TempDir static Path folder;
  private static SecureBroker broker;
  private static Path data;

  @BeforeAll
  static void start() throws Exception {
    broker = new SecureBroker(folder);
    data = bookInBreach(folder);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  /** 500 shares at 100, against a limit of 40,000 on gross exposure. */
  static Path bookInBreach(Path parent) throws IOException {
    Path book = Files.createDirectory(parent.resolve("book"));
    Files.writeString(
        book.resolve("positions.csv"),
        "ts,portfolio,symbol,quantity\n2024-03-04T09:00:00Z,fund,A,500\n");
    Files.writeString(
        book.resolve("quotes.csv"), "ts,symbol,bid,ask\n2024-03-04T10:00:00Z,A,99,101\n");
    Files.writeString(
        book.resolve("limits.csv"),
        "id,portfolio,measure,threshold\ngross,fund,grossExposure,40000\n");
    return book;
  }

  @Test
  void everyClientSignsInWithSecretsFromFilesAndNoneOfThemIsLogged() throws Exception {
    try (Receiver pager = new Receiver()) {
      Files.writeString(folder.resolve("password"), SecureBroker.ENGINE_PASSWORD + "\n");
      Files.writeString(folder.resolve("token"), TOKEN + "\n");
      Files.writeString(folder.resolve("hook"), pager.address() + HOOK + "\n");
      Files.writeString(
          folder.resolve("engine.yaml"),
          """
          kafka:
            security.protocol: SASL_SSL
            sasl.mechanism: SCRAM-SHA-512
            sasl.username: engine
            sasl.password: ${file:password}
            ssl.truststore.type: PEM
            ssl.truststore.location: broker.crt
            repartition.purge.interval.ms: 200
          access: {tokens: {desk: {secret: "${file:token}", right: change}}}
          webhooks: {pager: {url: "${file:hook}"}}
          """);
      int port = Broker.freePort();
      Client desk = new Client("http://127.0.0.1:" + port).with("Authorization", "Bearer " + TOKEN);
      Map<String, String> loudest = Map.of("LOWTIDE_LOG", "TRACE", "LOWTIDE_LOG_FORMAT", "json");
      Map<String, String> loader = broker.plainLogin("loader");
      loader.putAll(loudest);
      try (JarProcess load =
              new JarProcess(folder, loader, "load", data, "--bootstrap-servers", broker.address);
          JarProcess engine =
              new JarProcess(
                  folder,
                  loudest,
                  "run",
                  "--config=engine.yaml",
                  "--port",
                  port,
                  "--bootstrap-servers",
                  broker.address)) {
        assertThat(load.exitStatus()).isZero();
        awaitState(desk, "BREACH");
        await().atMost(RunningEngine.PATIENCE).until(() -> !pager.taken(HOOK).isEmpty());
        Client.Answer raised =
            desk.send(
                "POST",
                "limits",
                "{\"id\": \"gross\", \"portfolio\": \"fund\", \"measure\": \"grossExposure\", \"threshold\": 100000, \"comment\": \"agreed\"}");
        assertThat(raised.status()).as(raised.body()).isBetween(200, 299);
        awaitState(desk, "OK");
        assertThat(engine.stop()).isZero();
        assertThat(
                new JarProcess(
                        folder,
                        Map.of(),
                        "doctor",
                        "--config=engine.yaml",
                        "--bootstrap-servers",
                        broker.address)
                    .output())
            .isEqualToIgnoringNewLines("Faults: 0. Warnings: 0.");
        assertThat(doctor("loader"))
            .contains(
                "lacks Read on lowtide.",
                "lacks Delete on lowtide.engine-to-",
                "may not see the settings");

        List<String> log = (engine.err() + load.err()).lines().toList();
        for (String never :
            List.of(
                "ebb\\\"",
                "#4711",
                SecureBroker.PLAIN_PASSWORD,
                TOKEN,
                HOOK,
                "AuthorizationException")) {
          assertThat(log.stream().filter(line -> line.contains(never)).limit(3)).isEmpty();
        }
        assertThat(log.stream().map(line -> Json.parse(line).get("level").asText()).distinct())
            .contains("TRACE", "INFO");
      }
    }
  }

  private static void awaitState(Client desk, String state) {
    await()
        .atMost(RunningEngine.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(desk.get("risk").json().at("/limits/0/state").asText())
                    .isEqualTo(state));
  }

  @Test
  void aWrongPasswordGivesOneClearLine() {
    Map<String, String> login = broker.plainLogin("loader");
    login.put("LOWTIDE_KAFKA_SASL_PASSWORD", "not-the-password");
    assertThat(lastWords(login, 1, "load", data))
        .startsWith(
            "lowtide: cannot reach Kafka at " + broker.address + ": the broker refused the login")
        .doesNotContain("not-the-password");

    login.put("LOWTIDE_KAFKA_SASL_USERNAME", "engine");
    login.put("LOWTIDE_KAFKA_SASL_MECHANISM", "SCRAM-SHA-512");
    login.put("LOWTIDE_LOG_FORMAT", "json");
    JsonNode line = Json.parse(lastWords(login, 1, "run", "--port=0"));
    assertThat(line.get("level").asText()).isEqualTo("ERROR");
    assertThat(line.get("ts").asText()).matches("\\d{4}-.*T.*Z");
    assertThat(line.get("message").asText()).contains("the broker refused the login");
  }

  @Test
  void soDoesAnUntrustedCertificate() throws IOException {
    Map<String, String> login = broker.plainLogin("loader");
    login.put(
        "LOWTIDE_KAFKA_SSL_TRUSTSTORE_LOCATION", Certificates.make(folder, "other").toString());
    assertThat(lastWords(login, 1, "run", "--port=0"))
        .contains("the broker's certificate is not trusted");
  }

  @Test
  void soDoesAUserWithNoAcl() {
    assertThat(lastWords(broker.plainLogin("stranger"), 1, "load", data)).contains("lacks an ACL");
    assertThat(doctor("stranger"))
        .contains(
            "cannot see or create",
            "lacks Read on the group lowtide.engine",
            "lacks Write on the transactional ids");
  }

  @Test
  void doctorNamesTheRightsThatAUserWhoMayOnlyDescribeLacks() {
    assertThat(doctor("onlooker"))
        .contains(
            "lacks Read on the group lowtide.engine.",
            "lacks Read on the group lowtide.engine-webhook-pager.",
            "lacks Write on the transactional ids");
  }

  @Test
  void soDoesATrustStoreThatIsMissingOrOfAnotherType() {
    Map<String, String> login = broker.plainLogin("loader");
    login.put("LOWTIDE_KAFKA_SSL_TRUSTSTORE_LOCATION", "absent.crt");
    assertThat(lastWords(login, 2, "load", data))
        .isEqualTo("lowtide: kafka settings: absent.crt: no such file");

    login.put("LOWTIDE_KAFKA_SSL_TRUSTSTORE_LOCATION", "broker.crt");
    login.put("LOWTIDE_KAFKA_SSL_TRUSTSTORE_TYPE", "JKS");
    assertThat(lastWords(login, 2, "load", data))
        .startsWith("lowtide: kafka settings: Failed to load SSL keystore broker.crt of type JKS");
  }

  @Test
  void aMalformedJaasLineIsNotQuoted() {
    Map<String, String> login = broker.plainLogin("loader");
    login.keySet().removeIf(name -> name.matches(".*(USERNAME|PASSWORD)"));
    login.put("LOWTIDE_KAFKA_SASL_JAAS_CONFIG", "a.LoginModule required password=spring tide;");
    assertThat(lastWords(login, 2, "load", data))
        .contains("sasl.jaas.config is not of the form")
        .doesNotContain("spring", "'tide");
  }

  @Test
  void anUnknownLogFormatIsRefused() {
    assertThat(lastWords(Map.of("LOWTIDE_LOG_FORMAT", "xml"), 2, "load", data))
        .isEqualTo("lowtide: LOWTIDE_LOG_FORMAT must be text or json");
  }

  /** What it says of a user who lacks the engine's rights. */
  private static String doctor(String user) {
    Map<String, String> settings = broker.plainLogin(user);
    settings.put("LOWTIDE_WEBHOOKS_PAGER_URL", "http://127.0.0.1:1" + HOOK);
    try (JarProcess process =
        new JarProcess(folder, settings, "doctor", "--bootstrap-servers", broker.address)) {
      assertThat(process.exitStatus()).as(process.err()).isEqualTo(1);
      return process.out();
    }
  }

  /** The one line with which a command fails. */
  private static String lastWords(
      Map<String, String> environment, int status, String command, Object argument) {
    try (JarProcess process =
        new JarProcess(
            folder, environment, command, argument, "--bootstrap-servers", broker.address)) {
      assertThat(process.exitStatus()).as(process.err()).isEqualTo(status);
      assertThat(process.err()).hasLineCount(1);
      return process.err().strip();
    }
  }
}
