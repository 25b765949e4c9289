package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Two installations with the same market and the same desk, {@code fund/equity}. In {@link #alone}
 * there is nothing else. In {@link #among} there are other desks, a second fund, and limits,
 * incidents, doubts, alerts, a load, a reject, a proposal and a reservation of theirs and of the
 * parent. Every name of those has "hidden" in it.
 */
final class TwoFunds implements AutoCloseable {
  private static final Map<String, String> SETTINGS =
      Map.of(
          "LOWTIDE_ACCESS_FOUR_EYES",
          "true",
          "LOWTIDE_MODEL_SILENT_AFTER",
          "10m",
          "LOWTIDE_ACCESS_TOKENS",
          """
          {trader: {secret: trader-0123456789abcdef, rights: {change: [fund/equity]}},
           approver: {secret: approver-0123456789abcdef, rights: {approve: [fund/equity]}},
           viewer: {secret: viewer-0123456789abcdef, rights: {read: [fund/equity], change: [fund/equity/short]}},
           hidden-head: {secret: hidden-head-0123456789abcdef, right: change}}
          """);

  private static final String BEFORE = "2024-03-01T22:00:00Z";
  private static final String TODAY = "2024-03-05T10:%02d:00Z";
  private static final List<String> SYMBOLS = List.of("OWN", "SHARED", "HIDDENCO");

  final DrivenServer alone;
  final DrivenServer among;

  TwoFunds(Path folder) {
    Instant start = Instant.parse(TODAY.formatted(30));
    alone = new DrivenServer(SETTINGS, folder.resolve("alone"), start);
    among = new DrivenServer(SETTINGS, folder.resolve("among"), start);

    Inputs market = new Inputs();
    SYMBOLS.forEach(
        symbol ->
            market.add(Kind.INSTRUMENTS, "symbol", symbol, "sector", symbol).steadyHistory(symbol));
    step(market, new Inputs());
    step(desk(), others());
    step(quotes(Inputs.at("15:%02d:00"), 2), new Inputs());
    alone.send(new Inputs().limit("every-desk", "fund/*", "grossExposure", 200_000));
    step(
        deskLimits(),
        othersLimits()
            .limit("every-desk", "fund/*", "grossExposure", 200_000, "comment", "hidden"));
    step(quotes(TODAY, 30), new Inputs());
    step(
        new Inputs().fill(TODAY.formatted(29), "F1", 0, "fund/equity/long", "OWN", 200),
        new Inputs().fill(TODAY.formatted(25), "hidden", 0, "fund/hidden", "SHARED", 700));
    step(rejectedFill("fund/equity/short"), rejectedFill("hiddenfund/book"));
    step(
        new Inputs(),
        new Inputs()
            .marker(
                Kind.POSITIONS,
                "hidden-load",
                "records",
                0,
                "partitions",
                Map.of("positions", 1),
                "portfolios",
                List.of("hiddenfund/book")));
    for (DrivenServer each : List.of(alone, among)) {
      each.pass(Duration.ofSeconds(12));
    }
    actAsTheOthers();
  }

  static Client as(String user, DrivenServer fund) {
    return fund.server.client().with("Authorization", "Bearer " + user + "-0123456789abcdef");
  }

  /** The id of a limit's incident. */
  String incidentOf(String limit) {
    for (JsonNode incident : as("hidden-head", among).get("incidents").json().get("incidents")) {
      if (incident.path("limit").asText().equals(limit)) {
        return incident.path("incidentId").asText();
      }
    }
    throw new AssertionError(limit + " has no incident");
  }

  /** The id of a proposal about a limit: that in this installation, or else that in the larger. */
  String proposalFor(String limit, DrivenServer fund) {
    return Stream.of(fund, among)
        .map(each -> as("hidden-head", each).get("limits/proposals").json())
        .flatMap(list -> list.get("proposals").valueStream())
        .filter(proposal -> proposal.toString().contains('"' + limit + '"'))
        .findFirst()
        .orElseThrow()
        .path("proposalId")
        .asText();
  }

  void endTheDay() {
    List.of(alone, among).forEach(fund -> fund.pass(Duration.ofDays(1)));
    step(quotes("2024-03-06T10:%02d:00Z", 2), new Inputs());
  }

  private void step(Inputs both, Inputs others) {
    alone.send(both).pass(Duration.ofSeconds(3));
    among.send(others).send(both).pass(Duration.ofSeconds(3));
  }

  private static Inputs desk() {
    return new Inputs()
        .position(BEFORE, "fund/equity/long", "OWN", 500)
        .position(BEFORE, "fund/equity/long", "SHARED", 100)
        .position(BEFORE, "fund/equity/short", "SHARED", -300)
        .add(Kind.NAVS, "ts", BEFORE, "portfolio", "fund/equity", "nav", 100_000);
  }

  private static Inputs others() {
    return new Inputs()
        .position(BEFORE, "fund/hidden", "HIDDENCO", 900)
        .position(BEFORE, "fund/hidden", "SHARED", 800)
        .position(BEFORE, "fund/equity-hidden", "OWN", 50)
        .position(BEFORE, "hiddenfund/book", "HIDDEN-UNPRICED", 70)
        .add(Kind.NAVS, "ts", BEFORE, "portfolio", "fund", "nav", 900_000);
  }

  /** The fill of 200 takes the long book from 60,000 to 80,000. */
  private static Inputs deskLimits() {
    return new Inputs()
        .limit("long-cap", "fund/equity/long", "grossExposure", 70_000)
        .limit("short-cap", "fund/equity/short", "grossExposure", 50_000)
        .limit("books", "fund/equity/*", "grossExposure", 150_000, "per", "sector");
  }

  private static Inputs othersLimits() {
    return new Inputs()
        .limit("hidden-cap", "fund/hidden", "grossExposure", 100_000)
        .limit("hidden-parent", "fund", "grossExposure", 5_000_000)
        .limit("hidden-issuer", "fund", "marketValue", 1_000, "symbol", "HIDDENCO")
        .limit("hidden-unknown", "hiddenfund", "oamlr", 1_000)
        .limit("hidden-unmatched", "hidden*/none", "oamlr", 1_000);
  }

  /** All but the desk's own symbol stop after 22 minutes, which is an alert. */
  private static Inputs quotes(String time, int minutes) {
    Inputs inputs = new Inputs();
    for (int minute = 0; minute < minutes; minute++) {
      for (String symbol : minute < 22 ? SYMBOLS : List.of("OWN")) {
        inputs.quote(time.formatted(minute), symbol, 99.95, 100.05);
      }
    }
    return inputs;
  }

  private static Inputs rejectedFill(String book) {
    return new Inputs()
        .add(Kind.FILLS, "ts", BEFORE, "id", book, "portfolio", book, "symbol", "SHARED");
  }

  private void actAsTheOthers() {
    Client head = as("hidden-head", among);
    String order = "'trades': [{'symbol': 'HIDDENCO', 'quantity': -10}], 'reserveFor': '1h'";
    Map.of(
            "incidents/" + incidentOf("hidden-cap") + "/acknowledge",
            "{'comment': 'hidden'}",
            "pre-trade",
            "{'portfolio': 'fund/hidden', 'orderId': 'hidden-order', " + order + "}",
            "attributes",
            "{'symbol': 'HIDDENCO', 'rating': 'hidden'}",
            "limits/raise",
            "{'id': 'hidden-cap', 'threshold': 300000, 'for': '1h', 'comment': 'hidden'}")
        .forEach(
            (route, body) -> assertThat(head.post(route, body).status()).as(route).isLessThan(300));
    alone.pass(Duration.ofNanos(wallClock(among) - wallClock(alone)));
    step(new Inputs(), new Inputs());
  }

  private static long wallClock(DrivenServer fund) {
    return fund.server.view.heartbeats().wallClock();
  }

  @Override
  public void close() {
    alone.close();
    among.close();
  }
}
