package io.lowtide.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.Program;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import io.lowtide.web.Client;
import io.lowtide.web.Receiver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pods that the manual's values give, as plain processes, on a broker with TLS and SASL. */
class ChartIT {
  private static final String DESK_TOKEN = "the-token-of-the-desk";
  private static final String SCRAPE_TOKEN = "the-token-of-prometheus";

  private record Pod(Program process, Client http) implements AutoCloseable {
    @Override
    public void close() {
      process.close();
    }
  }

  @TempDir Path folder;

  @Test
  void whatTheChartRendersStartsEnginesThatAnswerTheirProbesAndFindABreach() throws Exception {
    Chart chart = Chart.render(folder, Chart.documentedValues());
    try (SecureBroker broker = new SecureBroker(folder);
        Receiver pager = new Receiver()) {
      Map<String, Map<String, String>> secrets =
          Map.of(
              "kafka-user",
              Map.of(
                  "password",
                  SecureBroker.ENGINE_PASSWORD,
                  "ca.crt",
                  Files.readString(broker.certificate)),
              "lowtide",
              Map.of(
                  "desk",
                  DESK_TOKEN,
                  "prometheus",
                  SCRAPE_TOKEN,
                  "pager",
                  pager.address() + "/page"));
      try (Pod first = start(chart, "lowtide-0", broker, secrets);
          Pod second = start(chart, "lowtide-1", broker, secrets)) {
        List<Pod> pods = List.of(first, second);
        for (String probe : List.of("startupProbe", "readinessProbe", "livenessProbe")) {
          JsonNode get = chart.container().get(probe).get("httpGet");
          assertThat(get.get("port")).isEqualTo(chart.container().at("/ports/0/name"));
          for (Pod pod : pods) {
            await()
                .atMost(RunningEngine.PATIENCE)
                .failFast(pod.process::assertRunning)
                .ignoreExceptions()
                .until(() -> pod.http.get(get.get("path").asText()).status() == 200);
          }
        }

        Path data = SecureKafkaIT.bookInBreach(folder);
        try (JarProcess load =
            new JarProcess(
                folder,
                broker.plainLogin("loader"),
                "load",
                data,
                "--bootstrap-servers",
                broker.address)) {
          assertThat(load.exitStatus()).as(load.err()).isZero();
        }
        String metrics = chart.first("ServiceMonitor").at("/spec/endpoints/0/path").asText();
        for (Pod pod : pods) {
          Client desk = pod.http.with("Authorization", "Bearer " + DESK_TOKEN);
          Client prometheus = pod.http.with("Authorization", "Bearer " + SCRAPE_TOKEN);
          await()
              .atMost(RunningEngine.PATIENCE)
              .untilAsserted(
                  () -> {
                    assertThat(desk.get("risk").json().at("/portfolios/0/grossExposure").asDouble())
                        .isEqualTo(50_000);
                    assertThat(prometheus.get(metrics).body())
                        .contains("lowtide_limits{state=\"BREACH\"} 1");
                  });
          assertThat(pod.http.get("risk").status()).isEqualTo(401);
        }
        await().atMost(RunningEngine.PATIENCE).until(() -> !pager.taken("/page").isEmpty());

        for (Pod pod : pods) {
          assertThat(pod.process.stop()).as(pod.process.err()).isZero();
          assertThat(pod.process.err().lines().map(Json::parse))
              .anyMatch(line -> line.get("message").asText().startsWith("Ready"));
        }
      }
    }
  }

  /** Does what a kubelet would. */
  private Pod start(
      Chart chart, String name, SecureBroker broker, Map<String, Map<String, String>> secrets)
      throws IOException {
    String port = Integer.toString(Broker.freePort());
    Container container =
        new Container(
            folder.resolve(name),
            Map.of(
                "kafka.example:9093",
                broker.address,
                chart.container().at("/ports/0/containerPort").asText(),
                port));
    Map<String, Path> mounts = new HashMap<>();
    for (JsonNode mount : chart.container().get("volumeMounts")) {
      mounts.put(
          mount.get("name").asText(),
          Files.createDirectory(container.mount(mount.get("mountPath").asText())));
    }
    for (JsonNode volume : chart.pod().get("volumes")) {
      Map<String, String> files = new HashMap<>();
      if (volume.has("secret")) {
        files.putAll(secrets.get(volume.at("/secret/secretName").asText()));
      } else if (volume.has("configMap")) {
        JsonNode map = chart.first("ConfigMap");
        assertThat(volume.at("/configMap/name")).isEqualTo(map.at("/metadata/name"));
        map.get("data")
            .properties()
            .forEach(
                file -> files.put(file.getKey(), container.translate(file.getValue().asText())));
      }
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.writeString(
            mounts.get(volume.get("name").asText()).resolve(file.getKey()), file.getValue());
      }
    }
    Map<String, String> environment = new HashMap<>();
    for (JsonNode variable : chart.container().get("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      String value;
      if (variable.has("value")) {
        value = variable.get("value").textValue();
      } else if (secret.isObject()) {
        value = secrets.get(secret.get("name").asText()).get(secret.get("key").asText());
      } else {
        assertThat(variable.at("/valueFrom/fieldRef/fieldPath").asText())
            .isEqualTo("metadata.name");
        value = name;
      }
      environment.put(variable.get("name").asText(), value);
    }
    List<String> args = new ArrayList<>();
    chart.container().get("args").forEach(word -> args.add(word.asText()));
    return new Pod(container.runImage(args, environment), new Client("http://127.0.0.1:" + port));
  }
}
