package io.lowtide.web;

import static io.lowtide.web.Trail.acknowledged;
import static io.lowtide.web.Trail.closed;
import static io.lowtide.web.Trail.opened;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.Yaml;
import io.lowtide.config.Config;
import io.lowtide.config.Scope;
import io.lowtide.config.WebhookSettings.Format;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Delivery;
import io.lowtide.records.output.Output;
import io.lowtide.web.alerting.Escalation;
import io.lowtide.web.alerting.Webhook;
import io.lowtide.web.view.ReadModel;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each instance here is newly started, and knows only the audit trail. */
class EscalationTest {
  private final Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private static final int DUE = 900;

  private final List<byte[]> trail = new ArrayList<>();
  @AutoClose private StandInService service;
  private Config config;
  private int relayed;

  private void escalateTo(Format format) throws IOException {
    service = new StandInService(format);
    config =
        Yaml.config(
            "incidents: {owners: {fund: risk-desk}, acknowledgeWithin: 15m, escalateTo: head}",
            "webhooks: {head: {url: '%s', format: %s%s}}"
                .formatted(
                    service.address(),
                    format,
                    format == Format.PAGERDUTY ? ", routingKey: " + "k".repeat(32) : ""));
  }

  private void write(AuditEntry entry) {
    trail.add(entry.toJson());
  }

  private Escalation instanceAt(int seconds) {
    ReadModel view = new ReadModel(config, Clock.fixed(start.plusSeconds(seconds), ZoneOffset.UTC));
    int[] read = {0};
    Runnable catchUp =
        () -> {
          while (read[0] < trail.size()) {
            view.accept(Output.AUDIT, "cap", trail.get(read[0]++));
          }
        };
    catchUp.run();
    return new Escalation(
        view,
        () -> {
          catchUp.run();
          return true;
        },
        this::write,
        new Webhook("head", config.webhooks().get("head"), new SimpleMeterRegistry()));
  }

  /** Until the trail's end, or a failure. */
  private void runAt(int seconds) throws InterruptedException {
    Escalation instance = instanceAt(seconds);
    instance.recordOverdue();
    for (int done = 1; done > 0 && relayed < trail.size(); relayed += done) {
      List<Delivery.Published> waiting =
          trail.stream().skip(relayed).map(entry -> new Delivery.Published(entry, start)).toList();
      done = instance.deliver(waiting, 1).done();
    }
  }

  private List<JsonNode> escalations() {
    return trail.stream()
        .map(Json::parse)
        .filter(entry -> entry.get("action").asText().equals("INCIDENT_ESCALATED"))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void aBreachInPastDataEscalatesOnceWhenItIsDueByTheWallClock(Format format) throws Exception {
    escalateTo(format);
    write(opened("late", start));
    write(opened("seen", start));
    write(opened("over", start));
    write(acknowledged("seen", start.plusSeconds(60)));
    write(closed("over", start.plusSeconds(60)));
    runAt(DUE - 1);
    assertThat(escalations()).isEmpty();

    service.answerFirst(503);
    runAt(DUE);
    runAt(DUE + 1);
    runAt(2 * DUE);

    assertThat(escalations())
        .map(entry -> entry.get("incidentId").asText())
        .containsExactly("late");
    String due = start.plusSeconds(DUE).toString();
    assertThat(service.taken)
        .singleElement()
        .asString()
        .contains(
            format == Format.JSON
                ? List.of(
                    "\"escalated\":true", "\"owner\":\"risk-desk\"", "\"incidentId\":\"late\"")
                : List.of(
                    "ESCALATED: no acknowledgement, due "
                        + due
                        + ", owner risk-desk: limit cap on fund/book is at 125.0%"));

    write(acknowledged("late", start.plusSeconds(2 * DUE)));
    write(closed("late", start.plusSeconds(3 * DUE)));
    runAt(3 * DUE);
    assertThat(service.taken).hasSize(2);
    assertThat(service.taken.get(1).toString())
        .contains(
            switch (format) {
              case JSON -> "\"escalated\":false";
              case SLACK, TEAMS -> "limit cap on fund/book is acknowledged by trader";
              case PAGERDUTY -> "resolve";
            });
  }

  @Test
  void itsPageIsNotThatOfTheBreachAndIsResolvedWhenTheBreachEnds() throws Exception {
    escalateTo(Format.PAGERDUTY);
    write(opened("late", start));
    runAt(DUE);
    assertThat(service.pages).containsExactly("ESCALATION:late");

    write(closed("late", start.plusSeconds(DUE)));
    runAt(DUE + 1);
    assertThat(service.pages).isEmpty();
  }

  @Test
  void oneThatIsAcknowledgedWhileThePagerIsDownWakesNobody() throws Exception {
    escalateTo(Format.PAGERDUTY);
    write(opened("late", start));
    service.answerFirst(503);
    runAt(DUE);
    write(acknowledged("late", start.plusSeconds(DUE)));
    runAt(DUE + 1);

    assertThat(service.taken)
        .map(post -> post.get("event_action").asText())
        .containsOnly("resolve");
  }

  @Test
  void anInstanceThatIsBehindReadsTheTrailToItsEndBeforeItEscalates() throws Exception {
    escalateTo(Format.JSON);
    write(opened("late", start));
    Escalation behind = instanceAt(DUE);
    write(acknowledged("late", start.plusSeconds(DUE - 1)));
    behind.recordOverdue();

    assertThat(escalations()).isEmpty();
  }

  @Test
  void anEntryFromAnInstanceThatHadStalledCountsForNothing() throws Exception {
    escalateTo(Format.JSON);
    write(opened("twice", start));
    write(opened("seen", start));
    Escalation stalled = instanceAt(DUE + 5);
    write(acknowledged("seen", start.plusSeconds(DUE)));
    runAt(DUE);
    new Escalation(stalled.view(), () -> true, this::write, stalled.webhook()).recordOverdue();
    runAt(DUE + 6);

    assertThat(escalations()).hasSize(3);
    assertThat(service.taken).map(post -> post.get("incidentId").asText()).containsExactly("twice");
    assertThat(instanceAt(DUE + 6).view().audit().count(Scope.ALL)).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {escalateTo: nobody}        | incidents.escalateTo must name one of the webhooks
          {acknowledgeWithin: 9d}     | from a second to a week
          {owners: {"fund/*": desk}}  | each of which covers its books
          """)
  void aSettingThatCannotWorkIsRefused(String settings, String message) {
    assertThatThrownBy(() -> Yaml.config("incidents: " + settings)).hasMessageContaining(message);
  }
}
