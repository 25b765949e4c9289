package io.lowtide.cli.run;

import io.lowtide.kafka.AuditEnd;
import io.lowtide.kafka.ChangeWriter;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.EventRelay;
import io.lowtide.kafka.OutputReader;
import io.lowtide.records.output.Output;
import io.lowtide.web.alerting.Escalation;
import io.lowtide.web.alerting.Webhook;
import io.lowtide.web.view.ReadModel;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives each configured webhook its relay. */
final class Webhooks {
  private final Cluster cluster;
  private final Lifetime lifetime;
  private final Map<String, Webhook> byName = new HashMap<>();

  Webhooks(Cluster cluster, MeterRegistry meters, Lifetime lifetime) {
    this.cluster = cluster;
    this.lifetime = lifetime;
    cluster
        .config()
        .webhooks()
        .forEach((name, settings) -> byName.put(name, new Webhook(name, settings, meters)));
  }

  /** Call it before the engine starts. */
  void relayEvents() {
    List<Output> events = List.of(Output.LIMIT_EVENTS, Output.LIQUIDITY_ALERTS);
    byName.forEach(
        (name, webhook) -> {
          if (!name.equals(cluster.config().incidents().escalateTo())) {
            start(name, new EventRelay(cluster, name, events, webhook::deliver, () -> {}));
          }
        });
  }

  void escalate(ReadModel view, OutputReader reader, ChangeWriter writer) {
    String name = cluster.config().incidents().escalateTo();
    Webhook webhook = byName.get(name);
    if (name == null || webhook == null) {
      return;
    }
    Escalation escalation =
        new Escalation(
            view,
            lifetime.own(new AuditEnd(cluster, reader))::isReached,
            entry -> writer.write(Output.AUDIT.label(), entry.limit(), entry.toJson()),
            webhook);
    start(
        name,
        new EventRelay(
            cluster, name, List.of(Output.AUDIT), escalation::deliver, escalation::recordOverdue));
  }

  private void start(String name, EventRelay relay) {
    lifetime.background("lowtide-webhook-" + name, relay);
  }
}
