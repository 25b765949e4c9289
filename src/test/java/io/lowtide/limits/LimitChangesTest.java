package io.lowtide.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.EventChains;
import io.lowtide.FedEngine;
import io.lowtide.Inputs;
import io.lowtide.Json;
import io.lowtide.Schemas;
import io.lowtide.config.Config;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The book's gross exposure is 3m, and each of its three shares is worth 1m. */
class LimitChangesTest {
  private final FedEngine engine =
      new FedEngine(Config.DEFAULTS, Nanos.of(Instant.parse(Inputs.at("10:00:00"))))
          .send(FedEngine.book(new Inputs()))
          .settle();

  private void set(String measure, double threshold, Object... more) {
    engine.send(new Inputs().limit("cap", FedEngine.BOOK, measure, threshold, more)).settle();
  }

  private void raiseUntil(String time) {
    set("grossExposure", 4e6, "validFrom", Inputs.at("10:00:00"), "validTo", Inputs.at(time));
  }

  private List<JsonNode> trail(AuditEntry.Action action) {
    return engine.audit.stream()
        .filter(entry -> entry.action() == action)
        .map(entry -> Json.parse(entry.toJson()))
        .toList();
  }

  @Test
  void anIncidentKeepsTheFiguresOfItsPeakThroughARestartAndARaise() {
    set("grossExposure", 2.5e6);
    set("grossExposure", 2e6);
    set("grossExposure", 2.4e6);
    engine.restart();
    raiseUntil("11:00:00");

    JsonNode closing = trail(AuditEntry.Action.INCIDENT_CLOSED).get(0).get("after");
    assertThat(closing.get("peakValue").asDouble()).isEqualTo(3e6);
    assertThat(closing.get("peakThreshold").asDouble()).isEqualTo(2e6);
  }

  @Test
  void aRaiseThatExpiresAcrossARestartIsAuditedOnceAndNamedByTheIncidentThatFollows()
      throws IOException {
    set("grossExposure", 2e6);
    raiseUntil("10:05:00");
    engine.restart().pass(Duration.ofMinutes(6)).settle().restart().settle();

    List<JsonNode> expiries = trail(AuditEntry.Action.RAISE_EXPIRED);
    assertThat(expiries).hasSize(1);
    assertThat(expiries.get(0).at("/before/threshold").asDouble()).isEqualTo(4e6);
    assertThat(expiries.get(0).at("/after/threshold").asDouble()).isEqualTo(2e6);
    JsonNode opening = trail(AuditEntry.Action.INCIDENT_OPENED).get(1).get("after");
    assertThat(opening.at("/expiredRaise/threshold").asDouble()).isEqualTo(4e6);
    Schemas.assertDescribes("limit-events", opening);
  }

  @Test
  void aRaiseThatWasEndedOrATighterRecordDoesNotExpireAsARaise() {
    set("grossExposure", 2e6);
    raiseUntil("10:05:00");
    set(
        "grossExposure",
        1,
        "validFrom",
        Inputs.at("10:00:00"),
        "validTo",
        Inputs.at("10:05:00"),
        "removed",
        true);
    set("grossExposure", 1e6, "validFrom", Inputs.at("10:00:00"), "validTo", Inputs.at("10:04:00"));
    engine.pass(Duration.ofMinutes(6)).settle();

    assertThat(trail(AuditEntry.Action.RAISE_EXPIRED)).isEmpty();
    assertThat(trail(AuditEntry.Action.LIMIT_REMOVED).get(0).at("/before/raise").asBoolean())
        .isTrue();
    assertThat(engine.events).allMatch(event -> event.expiredRaise() == null);
  }

  @Test
  void anotherMeasureSymbolFilterOrBoundClosesTheIncidentButAnotherUnitDoesNot() {
    set("marketValue", 1e5, "symbol", "A");
    set("marketValue", 1e5, "symbol", "B");
    set("grossExposure", 1e5);
    set("grossExposure", 1e5, "where", "type=share");
    set("grossExposure", 9e6, "where", "type=share", "bound", "lower");
    set(
        "grossExposure",
        200,
        "where",
        "type=share",
        "bound",
        "lower",
        "thresholdUnit",
        "percentOfGross");

    assertThat(trail(AuditEntry.Action.INCIDENT_OPENED)).hasSize(5);
    assertThat(trail(AuditEntry.Action.INCIDENT_CLOSED))
        .map(entry -> entry.at("/after/measure").asText() + entry.at("/after/symbol").asText())
        .containsExactly("marketValueA", "marketValueB", "grossExposure", "grossExposure");
    EventChains.assertUnbroken(
        engine.events.stream()
            .map(event -> Json.parse(JsonRecords.record(LimitJson.event(event))))
            .toList());
  }
}
