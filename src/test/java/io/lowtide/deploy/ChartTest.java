package io.lowtide.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.Program;
import io.lowtide.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
  private static final String SMALLEST =
      "{replicas: 1, standbyReplicas: 0, logFormat: text, networkPolicy: {enabled: false}}";

  private static final String PLACED =
      """
      image: {repository: registry.example/risk/lowtide, tag: "7", pullSecrets: [registry]}
      storage: {size: 50Gi, className: fast}
      podSecurityContext: {runAsUser: null, runAsGroup: null, fsGroup: null}
      podLabels: {team: risk, app.kubernetes.io/name: other}
      podAnnotations: {owner: risk}
      nodeSelector: {pool: risk}
      tolerations: [{key: risk, operator: Exists}]
      serviceAccountName: risk
      env: [{name: LOWTIDE_LOG, value: WARN}]
      networkPolicy: {from: [], egress: [{ports: [{port: 9093}]}]}
      """;

  @TempDir Path folder;

  @Test
  void everySetOfValuesLintsAndGivesALockedDownPodThatItsSelectorsFind() throws IOException {
    for (String values : List.of("", SMALLEST, PLACED, Chart.documentedValues())) {
      assertThat(Chart.helm(folder, values, "lint", "--strict").output())
          .contains("0 chart(s) failed");
      Chart chart = Chart.render(folder, values);
      assertThat(chart.pod().at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(chart.container().at("/securityContext/readOnlyRootFilesystem").asBoolean())
          .isTrue();
      assertThat(chart.container().findValuesAsText("mountPath")).contains("/tmp");
      JsonNode labels = chart.first("StatefulSet").at("/spec/template/metadata/labels");
      for (JsonNode selector :
          List.of(
              chart.first("StatefulSet").at("/spec/selector/matchLabels"),
              chart.first("PodDisruptionBudget").at("/spec/selector/matchLabels"),
              chart.first("Service").at("/spec/selector"))) {
        assertThat(selector).isNotEmpty();
        assertThat(Json.differences(selector, labels)).isEmpty();
      }
    }
  }

  @Test
  void theDefaultsNeedNoOperatorAndRunThisVersion() throws IOException {
    Chart chart = Chart.render(folder, "");
    assertThat(chart.kinds())
        .containsOnly(
            "StatefulSet", "Service", "ConfigMap", "PodDisruptionBudget", "NetworkPolicy");
    String version =
        Files.readString(Path.of("pom.xml")).replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
    assertThat(chart.container().get("image").asText()).isEqualTo("lowtide:" + version);
  }

  @Test
  void anEmptyListOfCallersLetsNobodyInAndRestrictedEgressKeepsDns() throws IOException {
    JsonNode policy = Chart.render(folder, PLACED).first("NetworkPolicy").get("spec");
    assertThat(policy.has("ingress")).isFalse();
    assertThat(policy.get("policyTypes"))
        .map(JsonNode::asText)
        .containsExactly("Ingress", "Egress");
    assertThat(policy.get("egress").findValuesAsText("port")).containsOnly("53", "9093");
  }

  @Test
  void extraJarsAreMountedWhereTheImageLooksForThem() throws IOException {
    Chart chart = Chart.render(folder, "extraJars: {persistentVolumeClaim: {claimName: logins}}");
    assertThat(chart.pod().get("volumes").findValuesAsText("claimName")).containsExactly("logins");
    assertThat(chart.container().findValuesAsText("mountPath")).contains("/opt/lowtide/jars");
  }

  @Test
  void aChangeOfConfigurationRestartsThePods() throws IOException {
    String pods = "/spec/template";
    assertThat(Chart.render(folder, "config: {currency: EUR}").first("StatefulSet").at(pods))
        .isNotEqualTo(Chart.render(folder, "").first("StatefulSet").at(pods));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replicas: -1                                             | replicas
          replica: 3                                               | replica
          bootstrapServers: kafka                                  | bootstrapServers
          logFormat: xml                                           | logFormat
          storage: {size: 10 GB}                                   | size
          podSecurityContext: {runAsUser: 0}                       | runAsUser
          config: {kafka: {sasl.password: written-out}}            | sasl.password
          config: {history: {password: written-out}}               | password
          config: {history: {url: "jdbc:postgresql://a/b?password=c"}} | url
          config: {kafka: {sasl: {password: written-out}}}         | sasl
          config: {kafka: {group.instance.id: same-for-all}}       | group.instance.id
          config: {access: {tokens: {a: {secret: written-out}}}}   | secret
          config: {access: {oidc: {sessionSecret: written-out}}}   | sessionSecret
          config: {webhooks: {a: {url: "https://pager.example"}}}  | url
          config: {kafka: {a: "${file:/etc/lowtide/secrets/b/c}"}} | the Secret b, which is not listed
          serviceMonitor: {enabled: true}                          | set serviceMonitor.token
          prometheusRule: {enabled: true}                          | needs serviceMonitor.enabled
          """)
  void badValuesAreRefusedByName(String values, String named) throws IOException {
    Program helm = Chart.helm(folder, values, "template", "lowtide");
    assertThat(helm.exitStatus()).isNotZero();
    assertThat(helm.err().substring(helm.err().indexOf("Error:"))).contains(named);
  }

  @Test
  void anotherHealthyReleaseDoesNotHideThisOnesSilence() throws IOException {
    Chart chart = Chart.render(folder, Chart.documentedValues());
    JsonNode rules = chart.first("PrometheusRule").get("spec");
    // Those of the file, and one for pods that never start.
    assertThat(rules.findValues("alert"))
        .hasSize(
            Files.readString(Path.of("docs/monitoring/rules.yml")).split("- alert:", -1).length);
    JsonNode scraped = chart.first("ServiceMonitor").at("/spec/selector/matchLabels");
    assertThat(chart.objects())
        .filteredOn(object -> Json.differences(scraped, object.at("/metadata/labels")).isEmpty())
        .map(object -> object.at("/metadata/name").asText())
        .containsExactly("lowtide-pods");
    Files.writeString(folder.resolve("rules.yml"), rules.toString());
    Files.writeString(
        folder.resolve("test.yml"),
        """
        rule_files: [rules.yml]
        tests:
          - interval: 1m
            input_series:
              - {series: 'lowtide_heartbeat_age_seconds{namespace="risk", service="lowtide-pods"}', values: 1x4 99x4}
              - {series: 'lowtide_heartbeat_age_seconds{namespace="trial", service="lowtide-pods"}', values: 1x9}
              - {series: 'up{namespace="risk", service="lowtide-pods", pod="0"}', values: 1x20}
              - {series: 'up{namespace="risk", service="lowtide-pods", pod="1"}', values: 1x5 stale}
            promql_expr_test:
              - {eval_time: 4m, expr: count(ALERTS), exp_samples: []}
              - eval_time: 8m
                expr: count by (alertname, namespace) (ALERTS{alertstate="firing"})
                exp_samples: [{labels: '{alertname="LowtideEngineSilent", namespace="risk"}', value: 1}]
              - eval_time: 17m
                expr: count(ALERTS{alertname="LowtideInstanceMissing", alertstate="firing"})
                exp_samples: [{labels: '{}', value: 1}]
        """);
    List<String> test = List.of(Programs.find("promtool").toString(), "test", "rules", "test.yml");
    assertThat(new Program(folder, Map.of(), test).output()).contains("SUCCESS");
  }
}
