package io.lowtide.cli.run;

import static io.lowtide.web.Trail.acknowledged;
import static io.lowtide.web.Trail.closed;
import static io.lowtide.web.Trail.opened;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lowtide.Json;
import io.lowtide.Yaml;
import io.lowtide.kafka.ChangeWriter;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.OutputReader;
import io.lowtide.kafka.TopicPlan;
import io.lowtide.kafka.broker.EmbeddedBroker;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import io.lowtide.web.Receiver;
import io.lowtide.web.view.ReadModel;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The escalating parts of several instances, on a real broker. The test stands for the engine. */
class EscalationIT {
  private static final Instant LONG_AGO = Instant.parse("2024-03-04T10:00:00Z");

  private final List<String> escalated = new CopyOnWriteArrayList<>();
  private final Lifetime test = new Lifetime();
  private Cluster cluster;
  private ChangeWriter writer;
  private Receiver receiver;

  @Test
  void eachLateIncidentEscalatesOnceThroughThreeInstancesAHandoverAndARestart(@TempDir Path folder)
      throws IOException {
    try (test) {
      receiver = test.own(new Receiver());
      cluster =
          new Cluster(
              test.own(new EmbeddedBroker(folder, 0)).bootstrapServers(),
              Yaml.config(
                  "kafka: {heartbeat.interval.ms: 200}",
                  "incidents: {escalateTo: head}",
                  "webhooks: {head: {url: '" + receiver.address() + "/head'}}"));
      cluster.ensure(TopicPlan.outputs(cluster.config()));
      writer = test.own(new ChangeWriter(cluster));
      test.own(new OutputReader(cluster, Set.of(Output.AUDIT), this::note, test::fail));
      write(opened("seen", LONG_AGO), acknowledged("seen", LONG_AGO));
      write(opened("over", LONG_AGO), closed("over", LONG_AGO), opened("new", Instant.now()));

      List<Lifetime> instances = List.of(instance(), instance(), instance());
      write(opened("a", LONG_AGO));
      awaitOnly("a");
      instances.get(0).close();
      instances.get(1).close();
      write(opened("b", LONG_AGO));
      awaitOnly("a", "b");

      receiver.answerWith(503);
      write(opened("c", LONG_AGO));
      await().atMost(Duration.ofMinutes(1)).until(() -> receiver.refused() > 0);
      instances.get(2).close();
      write(opened("d", LONG_AGO));
      receiver.answerWith(200);
      instance();
      awaitOnly("a", "b", "c", "d");
    }
  }

  private Lifetime instance() {
    Lifetime lifetime = test.own(new Lifetime());
    ReadModel view = new ReadModel(cluster.config(), Clock.systemUTC());
    OutputReader reader =
        lifetime.own(new OutputReader(cluster, Set.of(Output.AUDIT), view::accept, lifetime::fail));
    new Webhooks(cluster, new SimpleMeterRegistry(), lifetime).escalate(view, reader, writer);
    return lifetime;
  }

  private void write(AuditEntry... entries) {
    for (AuditEntry entry : entries) {
      writer.write(Output.AUDIT.label(), entry.limit(), entry.toJson());
    }
  }

  private void note(Output output, String key, byte[] entry) {
    if (Json.parse(entry).get("action").asText().equals("INCIDENT_ESCALATED")) {
      escalated.add(Json.parse(entry).get("incidentId").asText());
    }
  }

  /** Also lets the relay note the answer, since a stop before that repeats the post. */
  private void awaitOnly(String... incidents) {
    await()
        .during(Duration.ofMillis(500))
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              assertThat(escalated).containsExactly(incidents);
              assertThat(receiver.taken("/head"))
                  .map(post -> post.body().get("incidentId").asText())
                  .containsExactly(incidents);
            });
  }
}
