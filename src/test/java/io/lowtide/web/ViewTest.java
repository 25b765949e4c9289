package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.config.Scope;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.AlertJson;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.Overview;
import io.lowtide.web.view.ScopedView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the routes make of the records that they have read. */
class ViewTest {
  private final TestServer server = new TestServer(Map.of());
  private final Client client = server.client();

  @AfterEach
  void stop() {
    server.close();
  }

  private void publish(Output output, String key, String value) {
    server.view.accept(output, key, value.replace('\'', '"').getBytes(UTF_8));
  }

  private void publish(DashboardRecord record) {
    server.view.accept(Output.DESK_VIEW, record.key(), record.toJson());
  }

  private String stateAfterWaitOf(int seconds) {
    server.view.backlog().measured(Duration.ofSeconds(seconds), false);
    return client.get("risk").json().at("/limits/0/state").asText();
  }

  @Test
  void itIsBehindFromTenSecondsUntilUnderFive() {
    server.limit("cap", "fund", LimitState.OK, 50);
    assertThat(IntStream.of(9, 10, 9, 5, 4, 9).mapToObj(this::stateAfterWaitOf))
        .containsExactly("OK", "UNKNOWN", "UNKNOWN", "UNKNOWN", "OK", "OK");
  }

  @Test
  void inputThatWasWaitingAtTheStartMayBeOfAnyAge() {
    server.view.backlog().measured(Duration.ZERO, true);
    assertThat(
            Overview.of(new ScopedView(server.view, Scope.ALL))
                .at("/engine/catchingUp")
                .asBoolean())
        .isTrue();
  }

  @Test
  void aHeartbeatFromTheFutureIsNoSignOfLife() {
    server.heartbeat(Duration.ofHours(-1));
    assertThat(server.view.isCurrent()).isFalse();
  }

  @Test
  void whileItCatchesUpEveryAnswerSaysSoAndOnlyChangesAreTaken() {
    server.limit("fine", "fund", LimitState.OK, 50);
    server.limit("over", "fund", LimitState.BREACH, 120);
    assertThat(client.get("risk").json().has("warning")).isFalse();
    server.view.backlog().measured(Duration.ofSeconds(42), false);

    for (String route :
        List.of("risk", "limits", "incidents", "alerts", "history?portfolio=fund")) {
      assertThat(client.get(route).json().get("warning").asText()).contains("42 s behind");
    }
    for (Client.Answer trial :
        List.of(
            client.get("headroom?portfolio=fund&symbol=A"),
            client.get("cure?limit=over"),
            client.post(
                "what-if", "{'portfolio':'fund','trades':[{'symbol':'A','quantity':1}]}"))) {
      assertThat(trial.status()).isEqualTo(503);
      assertThat(trial.error()).contains("catching up");
    }
    assertThat(client.get("/metrics").body())
        .contains(
            "lowtide_behind_seconds 42.0",
            "lowtide_limits{state=\"OK\"} 0",
            "lowtide_limits{state=\"BREACH\"} 1",
            "lowtide_limit_utilisation{limit=\"fine\",portfolio=\"fund\"} NaN");
    assertThat(client.post("incidents/first/acknowledge", "{}").status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "not JSON",
        "[]",
        "{}",
        "{} {}",
        "{'portfolio':}",
        "{'value':null}",
        "{'value':{}}",
        "{'value':{'partition':0}}",
        "{'portfolio':'fund','limit':'cap','measure':'var','state':'FINE','utilisation':0}",
        "{'portfolio':'else','limit':'cap','measure':'var','state':'OK','utilisation':0}",
        "{'portfolio':'fund','limit':'cap','measure':'var','state':'OK','utilisation':0,'flags':'x'}",
        "{'portfolio':'fund','limit':'cap','state':'OK','utilisation':0}",
        "{'portfolio':'fund','ts':'2020-01-06T15:00:00Z','flags':[],'oamlr':1}",
        "{'portfolio':'fund','ts':5,'complete':true,'flags':[],'oamlr':1}",
        "{'portfolio':'fund','symbol':'A','flags':[null],'quantity':1}",
        "{'portfolio':'fund','symbol':'A','flags':[],'quantity':'2'}",
        "{'portfolio':'fund','symbol':'A','flags':[]}",
        "{'portfolio':'fund','ts':'noon','complete':true,'flags':[],'oamlr':1}",
        "{'portfolio':'fund','symbol':'A','flags':[1],'quantity':1}",
        "{'portfolio':'fund','symbol':'A','flags':[],'quantity':'many'}",
        "{'symbol':'A','kind':'SPREAD_WIDE','active':true}",
        "{'ts':'2020-01-06T15:00:00Z','action':'INCIDENT_OPENED','limit':'cap','incidentId':'x','after':{'ts':'2020-01-06T15:00:00Z'}}"
      })
  void aStrayValueUnderAnyKeyLeavesTheLastGoodOne(String stray) {
    server.limit("cap", "fund", LimitState.BREACH, 120);
    server.portfolio("fund", List.of("A"));
    List<String> routes =
        List.of(
            "risk",
            "incidents",
            "alerts",
            "audit",
            "instrument?symbol=A",
            "history?portfolio=fund");
    List<JsonNode> before = routes.stream().map(route -> client.get(route).json()).toList();
    for (Output output : Output.values()) {
      for (String key :
          List.of("", "fund", "fund|A", "fund|cap", "heartbeat|0", "liquidity|A", "point|fund|0")) {
        publish(output, key, stray);
      }
    }
    assertThat(routes.stream().map(route -> client.get(route).json())).isEqualTo(before);
    assertThat(
            Overview.of(new ScopedView(server.view, Scope.ALL)).at("/limitCounts/BREACH").asInt())
        .isEqualTo(1);
    assertThat(client.get("/metrics").body()).contains("lowtide_limits{state=\"BREACH\"} 1");
  }

  @Test
  void aMisspeltBookIsRefusedUnlessItIsSaidToBeNew() {
    server.portfolio("fund/equity", List.of("A"));
    String trade = "{'portfolio':'fund/equty',%s'trades':[{'symbol':'A','quantity':1}]}";
    for (Client.Answer answer :
        List.of(
            client.post("what-if", trade.formatted("")),
            client.get("headroom?portfolio=fund/equty&symbol=A"))) {
      assertThat(answer.status()).isEqualTo(404);
      assertThat(answer.error()).startsWith("portfolio").contains("nearest is \"fund/equity\"");
    }
    assertThat(client.post("what-if", trade.formatted("'newBook':true,")).error())
        .endsWith("has no price");
    assertThat(client.post("what-if", trade.formatted("'newBook':'yes',")).error())
        .startsWith("newBook");
  }

  @Test
  void aLoadIsListedAndCountedUntilItEnds() {
    server.incompleteLoads(
        new DashboardRecord.Load("eod", 60 * Nanos.SECOND, "no end marker", true));
    for (String stray :
        List.of("{'value':{}}", "{'value':{'loads':[null]}}", "{'value':{'loads':[{}]}}")) {
      publish(Output.DESK_VIEW, "loads|", stray);
    }
    assertThat(
            Overview.of(new ScopedView(server.view, Scope.ALL))
                .get("incompleteLoads")
                .toString()
                .replace('"', '\''))
        .isEqualTo(
            "[{'name':'eod','since':'1970-01-01T00:01:00Z','reason':'no end marker','timedOut':true}]");
    assertThat(client.get("/metrics").body()).contains("lowtide_loads_incomplete 1");

    server.incompleteLoads();
    assertThat(Overview.of(new ScopedView(server.view, Scope.ALL)).get("incompleteLoads"))
        .isEmpty();
    assertThat(client.get("/metrics").body()).contains("lowtide_loads_incomplete 0");
  }

  @Test
  void aLimitsFlagsArePassedOn() {
    server.limitAwaitingALoad("cap", "fund");
    assertThat(client.get("risk").json().at("/limits/0/flags/0").asText())
        .isEqualTo("LOAD_INCOMPLETE");
  }

  @Test
  void aPatternIsCountedUntilItMatches() {
    server.define(Limit.standing("desks", "fund/*", Measure.OAMLR, 100));
    server.portfolio("fund", List.of("A"));
    assertThat(
            Overview.of(new ScopedView(server.view, Scope.ALL)).get("unmatchedLimits").toString())
        .isEqualTo("[\"desks\"]");
    assertThat(client.get("/metrics").body()).contains("lowtide_limits_unmatched 1");
    server.portfolio("fund/equity", List.of("A"));
    assertThat(client.get("/metrics").body()).contains("lowtide_limits_unmatched 0");
  }

  @Test
  void aLimitOnASymbolThatNobodyHasHeardOfIsCountedToo() {
    server.portfolio("fund", List.of("HELD"));
    publish(Output.DESK_MARKET, "profile|LISTED", "");
    for (String symbol : List.of("HELD", "LISTED", "MISSPELT")) {
      server.define(
          new Limit(
              symbol,
              "fund",
              symbol,
              Measure.MARKET_VALUE,
              1,
              Double.NaN,
              Nanos.NONE,
              Nanos.NEVER));
    }
    assertThat(new ScopedView(server.view, Scope.ALL).unmatchedLimits())
        .containsExactly("MISSPELT");
  }

  @Test
  void anActiveAlertNamesTheBooksThatHoldItsInstrumentNow() {
    LiquidityAlert alert =
        new LiquidityAlert(0, "A", AlertKind.SPREAD_WIDE, true, 5, 1, List.of("fund/old"));
    server.portfolio("fund/old", List.of("A"));
    server.view.accept(Output.LIQUIDITY_ALERTS, "A", JsonRecords.record(AlertJson.alert(alert)));
    server.view.accept(Output.POSITION_RISK, "fund/old|A", null);
    server.portfolio("fund/new", List.of("A"));
    server.portfolio("fund", List.of("A"));

    JsonNode alerts = client.get("alerts").json();
    assertThat(alerts.at("/active/0/portfolios").toString()).isEqualTo("[\"fund/new\"]");
    assertThat(alerts.at("/recent/0/portfolios").toString()).isEqualTo("[\"fund/old\"]");
    server.portfolio("fund", List.of("B", "A"));
    assertThat(
            Overview.of(new ScopedView(server.view, Scope.ALL))
                .at("/alerts/0/portfolios")
                .toString())
        .isEqualTo("[\"fund\",\"fund/new\"]");
  }

  @Test
  void aDayIsForgottenAfterAWeekOfMarketTime() {
    long then = Nanos.of(Instant.parse("2020-01-06T15:00:00Z"));
    publish(new DashboardRecord.Point("gone", then, 1, 1, 1, false));
    for (int days : new int[] {7, 8}) {
      long time = then + days * 24L * Nanos.HOUR;
      publish(new DashboardRecord.Heartbeat(0, time, time, time, time, time, false));
      assertThat(server.view.history().of("gone").get("points")).hasSize(8 - days);
    }
  }

  @Test
  void aPeakCountsWhetherItIsReadBeforeItsIncidentOrAfter() {
    publish(new DashboardRecord.Peak("fund", "cap", "first", 1.5, 150, 100));
    server.limit("cap", "fund", LimitState.BREACH, 120);
    assertThat(client.get("incidents/first").json().get("peakUtilisation").asDouble())
        .isEqualTo(1.5);
    publish(new DashboardRecord.Peak("fund", "cap", "first", 1.7, 85, 50));
    publish(new DashboardRecord.Peak("fund", "cap", "another", 9, 900, 100));
    assertThat(client.get("incidents/first").json().get("peakUtilisation").asDouble())
        .isEqualTo(1.7);
    assertThat(client.get("incidents/first").json().at("/peak/threshold").asInt()).isEqualTo(50);
  }

  @Test
  void ofALimitRemovedLongAgoOnlyTheCountOfItsChangesIsKept() {
    for (int i = 0; i <= 1_000; i++) {
      String limit = "{'id':'L%d','portfolio':'fund','measure':'oamlr','threshold':5}".formatted(i);
      String entry = "{'ts':'2024-03-04T15:00:00Z','changedBy':'trader','limit':'L" + i + "',";
      publish(Output.AUDIT, "L" + i, entry + "'action':'LIMIT_SET','after':" + limit + "}");
      publish(Output.AUDIT, "L" + i, entry + "'action':'LIMIT_REMOVED','before':" + limit + "}");
    }

    assertThat(server.view.limits().version("L0"))
        .isEqualTo(new LimitVersion("L0", 2, List.of(), null));
    assertThat(server.view.limits().version("L1").lastChange().path("action").asText())
        .isEqualTo("LIMIT_REMOVED");
  }
}
