package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The alerting rules, under Prometheus's own test tool. */
class RulesTest {
  private static final Path CASES = Path.of("src/test/resources/monitoring");

  @Test
  void everyRuleIsSeenBothFiringAndQuiet() throws Exception {
    Set<String> seen = new HashSet<>();
    try (Stream<Path> files = Files.list(CASES)) {
      for (Path file : files.toList()) {
        Monitoring.check("", "test", "rules", file.toString());
        for (JsonNode each : read(file).findParents("exp_alerts")) {
          seen.add(
              each.get("alertname").asText()
                  + (each.get("exp_alerts").isEmpty() ? " quiet" : " firing"));
        }
      }
    }

    for (String alert : read(Monitoring.FILES.resolve("rules.yml")).findValuesAsText("alert")) {
      assertThat(seen).contains(alert + " quiet", alert + " firing");
    }
  }

  @Test
  void aSilentEngineMutesTheUnknownLimitsOfItsOwnInstallationOnly(@TempDir Path folder)
      throws IOException {
    String alerts =
        """
        [{'labels': {'alertname': 'LowtideEngineSilent', 'installation': 'staging'}},
         {'labels': {'alertname': 'LowtideLimitUnknown', 'installation': 'staging'}},
         {'labels': {'alertname': 'LowtideLimitUnknown', 'installation': 'production'}}]""";
    try (Receiver pager = new Receiver();
        Monitoring monitoring = new Monitoring(folder, pager.address(), pager.address())) {
      Client manager = monitoring.alertmanager;
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .untilAsserted(
              () -> {
                manager.post("/api/v2/alerts", alerts);
                assertThat(
                        manager
                            .get(
                                "/api/v2/alerts?inhibited=false&filter=alertname=LowtideLimitUnknown")
                            .json()
                            .findValuesAsText("installation"))
                    .containsExactly("production");
              });
    }
  }

  private static JsonNode read(Path file) throws IOException {
    return new ObjectMapper().valueToTree(new Yaml().load(Files.readString(file)));
  }
}
