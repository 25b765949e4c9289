package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.Schemas;
import io.lowtide.analysis.Timeline;
import io.lowtide.cli.Cli;
import io.lowtide.cli.RunningEngine;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Input;
import io.lowtide.kafka.ChangeWriter;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.ledger.Fill;
import io.lowtide.market.Bar;
import io.lowtide.market.GivenValues;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.simulation.DemoMarket;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One engine, with a day and a morning of the simulated market loaded and then standing still. It
 * is killed once on the way, in the middle of the squeeze.
 */
class LiveApiIT {
  private static final Config CONFIG = DemoMarket.configure(Config.DEFAULTS);
  private static final long END = Nanos.of(Instant.parse("2015-03-03T15:30:00Z"));
  private static final long GAP = Nanos.of(Instant.parse("2015-03-02T18:00:00Z"));
  private static final long CRASH = Nanos.of(Instant.parse("2015-03-02T15:07:30Z"));
  private static final AtomicInteger FILLS = new AtomicInteger();

  @TempDir static Path folder;
  private static Path data;
  private static Receiver receiver;
  private static RunningEngine engine;
  private static InputPublisher publisher;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    receiver = new Receiver();
    data = Files.createDirectory(folder.resolve("data"));
    Path config =
        Files.writeString(
            data.resolve("lowtide.yaml"),
            """
        session: {timeZone: America/New_York, open: "09:30", close: "16:00"}
        alerts: {feedSilence: 15m}
        kafka: {session.timeout.ms: 6000}
        incidents: {escalateTo: head}
        webhooks: {desk: {url: "%1$s/hook"}, head: {url: "%1$s/head"}}
        """
                .formatted(receiver.address()));
    writeMarket(data, Nanos.NONE, END);
    try (RunningEngine killed = RunningEngine.embedded(folder, "--config", config)) {
      killed.load(writeMarket(folder.resolve("early"), Nanos.NONE, CRASH), "--config", config);
      eventually(() -> assertThat(killed.values("liquidity-alerts")).isNotEmpty());
    }
    engine = RunningEngine.embedded(folder, "--config", config);
    client = new Client(engine.address());
    publisher = new InputPublisher(new Cluster(engine.bootstrapServers(), CONFIG));
    engine.load(writeMarket(folder.resolve("late"), CRASH, END), "--config", config);
    engine.awaitFiguresOf(Cli.run("report", data, "--format", "json").json());
  }

  /** With half an hour in which the whole feed is silent, and one in which one stock is. */
  private static Path writeMarket(Path into, long after, long until) throws IOException {
    Files.createDirectories(into);
    Map<String, StringBuilder> files = new HashMap<>();
    Timeline.play(
        new DemoMarket(CONFIG.settings(), 2),
        CONFIG.settings(),
        (time, input) -> {
          long halfHours = Math.floorDiv(time - GAP, 30 * Nanos.MINUTE);
          boolean silent =
              input instanceof Input.OfTick
                  && (halfHours == 0 || (halfHours == 2 && input.key().equals("SIM-BANK")));
          if (after < time && time <= until && !silent) {
            files
                .computeIfAbsent(input.kind().label(), kind -> new StringBuilder())
                .append(new String(InputEncoder.encode(input), UTF_8))
                .append('\n');
          }
        });
    for (Map.Entry<String, StringBuilder> file : files.entrySet()) {
      Files.writeString(into.resolve(file.getKey() + ".jsonl"), file.getValue());
    }
    return into;
  }

  @AfterAll
  static void stop() {
    publisher.close();
    engine.close();
    receiver.close();
  }

  @AfterEach
  void removeLimits() {
    client
        .get("limits")
        .json()
        .get("limits")
        .forEach(
            limit -> client.send("DELETE", "limits?id=" + encoded(limit.get("id").asText()), ""));
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  private static void eventually(ThrowingRunnable check) {
    await().atMost(RunningEngine.PATIENCE).untilAsserted(check);
  }

  private static void fill(String book, String symbol, double quantity, double price) {
    publisher.send(
        new Input.OfFill(
            new Fill(
                END, "desk-" + FILLS.incrementAndGet(), 0, book, symbol, quantity, null, price)));
    publisher.flush();
  }

  private static JsonNode risk(String portfolio) {
    return client.get("risk?portfolio=" + portfolio).json();
  }

  private static JsonNode status(String id) {
    return client
        .get("risk")
        .json()
        .get("limits")
        .valueStream()
        .filter(status -> status.get("limit").asText().equals(id))
        .findFirst()
        .orElseThrow(AssertionError::new);
  }

  /** Sets a limit on OAMLR of which this share is used. */
  private static void cap(String id, String portfolio, double used) {
    double threshold = risk(portfolio).at("/portfolios/0/oamlr").asDouble() / used;
    client
        .post(
            "limits",
            "{'id':'%s','portfolio':'%s','measure':'oamlr','threshold':%s}"
                .formatted(id, portfolio, threshold))
        .json();
    awaitState(id, used > 1 ? "BREACH" : "OK");
  }

  private static void awaitState(String id, String state) {
    eventually(() -> assertThat(status(id).get("state").asText()).isEqualTo(state));
  }

  /** Sends the trade as a fill, and waits until the engine gives what the what-if did. */
  private static JsonNode tryThenTrade(String book, String symbol, double quantity) {
    JsonNode tried =
        client
            .post(
                "what-if",
                "{'newBook':true,'portfolio':'%s','trades':[{'symbol':'%s','quantity':%s}]}"
                    .formatted(book, symbol, quantity))
            .json();
    assertPublished(tried.get("before"));
    JsonNode position =
        tried.findParents("price").stream()
            .filter(each -> each.path("symbol").asText().equals(symbol))
            .findFirst()
            .orElseThrow();
    fill(book, symbol, quantity, position.get("price").asDouble());
    eventually(() -> assertPublished(tried.get("after")));
    return tried;
  }

  private static void assertPublished(JsonNode report) {
    for (JsonNode portfolio : report.get("portfolios")) {
      assertThat(
              Json.differences(
                  risk(portfolio.get("portfolio").asText()).at("/portfolios/0"), portfolio))
          .isEmpty();
    }
    for (JsonNode limit : report.get("limits")) {
      assertThat(Json.differences(status(limit.get("limit").asText()), limit)).isEmpty();
    }
  }

  @Test
  void aWhatIfEqualsWhatTheFillThenGives() {
    cap("small", "fund/equity/small-cap", 0.8);
    JsonNode tried = tryThenTrade("fund/equity/small-cap", "SIM-OIL", 1_000_000);

    assertThat(
            tried.at("/after/portfolios").valueStream().map(risk -> risk.get("portfolio").asText()))
        .containsExactly("fund", "fund/equity", "fund/equity/small-cap");
    assertThat(tried.get("breaks").findValuesAsText("limit")).containsExactly("small");
    tryThenTrade("fund/equity/small-cap", "SIM-OIL", -1_000_000);
  }

  @Test
  void aWhatIfWorksForANewBookInAForeignInstrumentThatNobodyHolds() {
    publisher.send(
        new Input.OfInstrument(
            new Instrument("ABROAD", null, "EUR", 1, null, null, GivenValues.NONE)));
    publisher.send(new Input.OfBar(new Bar("EURUSD", 16_495, 1.25, Double.NaN, Double.NaN)));
    publisher.send(new Input.OfBar(new Bar("ABROAD", 16_495, 40, 1e6, 0.001)));
    publisher.flush();
    String request =
        "{'portfolio':'other/new','newBook':true,'trades':[{'symbol':'ABROAD','quantity':10}]}";
    eventually(
        () -> {
          JsonNode risk = client.post("what-if", request).json().at("/after/portfolios/1");
          assertThat(risk.get("grossExposure").asDouble()).isEqualTo(500);
          assertThat(risk.get("flags").toString()).doesNotContain("HISTORY_LOADING");
        });
    tryThenTrade("other/new", "ABROAD", 10);
  }

  @Test
  void theHeadroomFitsOnePercentMoreBreachesAndTheCureEndsThat() {
    cap("large", "fund/equity/large-cap", 0.5);
    cap("whole", "fund", 0.7);
    JsonNode room =
        client.get("headroom?portfolio=fund/equity/large-cap&symbol=SIM-RAIL").json().get("buy");
    String binding = room.get("limit").asText();

    tryThenTrade("fund/equity/large-cap", "SIM-RAIL", room.get("quantity").asDouble());
    assertThat(status(binding).get("utilisation").asDouble()).isBetween(0.999, 1.0);
    assertThat(client.get("risk").json().findValuesAsText("state")).doesNotContain("BREACH");
    tryThenTrade("fund/equity/large-cap", "SIM-RAIL", room.get("quantity").asDouble() / 100);
    awaitState(binding, "BREACH");

    JsonNode cure = client.get("cure?limit=" + binding).json();
    assertThat(cure.get("trades")).hasSizeBetween(1, 3);
    cure.get("trades")
        .forEach(
            trade ->
                tryThenTrade(
                    trade.get("portfolio").asText(),
                    trade.get("symbol").asText(),
                    trade.get("quantity").asDouble()));
    assertThat(client.get("risk").json().findValuesAsText("state")).doesNotContain("BREACH");
    JsonNode incident = client.get("incidents").json().at("/incidents/0");
    assertThat(incident.get("closingCause").asText()).isEqualTo("TRADE");
    assertThat(incident.get("peakUtilisation").asDouble()).isBetween(1.0, 1.02);
  }

  @Test
  void aRaiseEndsByItselfAndTheTrailSaysWhatWasBefore() throws IOException {
    cap("brief", "fund/hedge", 1.5);
    double standing = status("brief").get("threshold").asDouble();
    client.post("limits/raise", "{'id':'brief','threshold':1e9,'for':'8s','comment':'why'}").json();
    awaitState("brief", "OK");
    awaitState("brief", "BREACH");

    List<JsonNode> trail =
        engine.values("audit").stream()
            .filter(entry -> entry.get("limit").asText().equals("brief"))
            .toList();
    // The first partition audits the expiry, which may be before or after another's incident.
    assertThat(trail)
        .extracting(entry -> entry.get("action").asText())
        .filteredOn(action -> !action.equals("RAISE_EXPIRED"))
        .containsExactly(
            "LIMIT_SET", "INCIDENT_OPENED", "LIMIT_SET", "INCIDENT_CLOSED", "INCIDENT_OPENED");
    assertThat(trail.get(2).at("/before/threshold").asDouble()).isEqualTo(standing);
    assertThat(trail.get(2).get("comment").asText()).isEqualTo("why");
    eventually(
        () ->
            assertThat(client.get("audit").json().findValuesAsText("action"))
                .containsOnlyOnce("RAISE_EXPIRED"));
    for (JsonNode entry : trail) {
      Schemas.assertDescribes("audit", entry);
    }
  }

  @Test
  void theLiveAlertsAreThoseOfTheReplayEachOnce() throws IOException {
    List<JsonNode> replayed = Cli.run("replay", data, "--format", "json").jsonLines();
    assertThat(replayed.stream().map(alert -> alert.path("kind").asText()))
        .contains("SPREAD_WIDE", "VOLUME_DRY", "QUOTES_STOPPED", "FEED_SILENT");
    Schemas.assertDescribes("liquidity-alerts", replayed.get(0));

    eventually(
        () ->
            assertThat(engine.values("liquidity-alerts"))
                .usingElementComparator((live, expected) -> Json.differences(expected, live).size())
                .containsExactlyInAnyOrderElementsOf(replayed));
  }

  @Test
  void anIncidentThatIsOverdueGoesToItsOwnWebhookAlone() {
    Instant published = Instant.now().minusSeconds(3_600);
    try (ChangeWriter trail = new ChangeWriter(new Cluster(engine.bootstrapServers(), CONFIG))) {
      trail.write("audit", "cap", Trail.opened("late", published).toJson());
      eventually(() -> assertThat(receiver.taken("/head")).hasSize(1));
      trail.write("audit", "cap", Trail.closed("late", published).toJson());
    }

    eventually(
        () ->
            assertThat(receiver.taken("/head"))
                .map(post -> post.body().get("escalated").asBoolean())
                .containsExactly(true, false));
    assertThat(receiver.taken("/hook")).noneMatch(post -> post.body().has("escalated"));
  }

  @Test
  void aWebhookThatIsDownHoldsUpNothingAndThenGetsEveryEventInOrder() {
    receiver.answerWith(503);
    cap("hooked", "fund/hedge", 1.5);
    cap("hooked", "fund/hedge", 0.5);
    eventually(() -> assertThat(receiver.refused()).isGreaterThan(1));
    receiver.answerWith(200);

    eventually(
        () -> {
          List<JsonNode> bodies =
              receiver.taken("/hook").stream().map(Receiver.Post::body).distinct().toList();
          assertThat(bodies)
              .filteredOn(body -> body.has("limit"))
              .isEqualTo(engine.values("limit-events"));
          assertThat(bodies)
              .filteredOn(body -> body.has("kind"))
              .isEqualTo(engine.values("liquidity-alerts"));
        });
    assertThat(receiver.taken("/hook"))
        .allMatch(post -> post.idempotencyKey().equals(post.body().get("eventId").asText()));
  }

  @Test
  void prometheusAndAlertmanagerDeliverABreachAndItsEnd(@TempDir Path scratch) throws Exception {
    String id = "pager {{ . }} \\\\ é";
    try (Monitoring monitoring = new Monitoring(scratch, engine.address(), receiver.address())) {
      double value = risk("fund").at("/portfolios/0/oamlr").asDouble();
      String limit = "{'id':'" + id + "','portfolio':'fund','measure':'oamlr','threshold':%s}";
      client.post("limits", limit.formatted(value / 2)).json();
      eventually(
          () ->
              assertThat(pages())
                  .containsExactly("firing: Limit pager {{ . }} \\ é on fund is in breach"));

      String metrics = client.get("/metrics").body();
      Monitoring.check(metrics, "check", "metrics");

      String grafana = Files.readString(Monitoring.FILES.resolve("grafana.json"));
      Pattern.compile("lowtide_\\w+")
          .matcher(grafana + Files.readString(Monitoring.FILES.resolve("rules.yml")))
          .results()
          .forEach(name -> assertThat(metrics).contains("# TYPE " + name.group() + " "));
      for (String query : Json.parse(grafana).findValuesAsText("expr")) {
        monitoring
            .prometheus
            .get("query?query=" + encoded(query.replace("$portfolio", ".*")))
            .json();
      }

      client.post("limits", limit.formatted(2 * value)).json();
      eventually(
          () ->
              assertThat(pages()).hasSize(2).last().asString().startsWith("resolved: Limit pager"));
    }
  }

  private static List<String> pages() {
    return receiver.taken("/alerts").stream()
        .map(Receiver.Post::body)
        .filter(body -> body.at("/groupLabels/alertname").asText().equals("LowtideLimitBreach"))
        .map(
            body ->
                body.get("status").asText() + ": " + body.at("/commonAnnotations/summary").asText())
        .toList();
  }
}
