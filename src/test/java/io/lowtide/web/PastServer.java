package io.lowtide.web;

import io.lowtide.Inputs;
import io.lowtide.LoadedEngine;
import io.lowtide.analysis.DataSet;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.history.TestHistory;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The real server and history, after a load of three simulated days from Monday 4 March 2024.
 *
 * <p>{@code fund/equity} holds 1,000 of A, in Energy, and 100 of B, which stays at 100. A closes at
 * 100, 97 and 99. On Tuesday at noon the book buys 500 more at 98, which breaches its limit on
 * Energy. {@code fund/secret} holds what has no price.
 */
final class PastServer implements AutoCloseable {
  static final String LIMIT = "=energy";
  static final String COMMENT = "=HYPERLINK(\"x\") <script>alert(1)</script>";
  static final String DESK_TOKEN = "equity-desk-0123456789abcdef";

  final Inputs inputs = new Inputs().steadyHistory("A").steadyHistory("B").steadyHistory("HIDDEN");
  final TestHistory past;
  final TestServer server;
  final Client client;
  final String incident;

  PastServer(Path folder) {
    past = new TestHistory(Config.DEFAULTS, folder);
    server =
        new TestServer(
            Map.of(
                "LOWTIDE_ACCESS_ANONYMOUS",
                "read",
                "LOWTIDE_ACCESS_TOKENS",
                "{desk: {secret: " + DESK_TOKEN + ", rights: {read: [fund/equity]}}}"),
            past.history);
    client = server.client();
    tell();
    DataSet data = inputs.dataSet();
    LoadedEngine engine =
        new LoadedEngine(data, Config.DEFAULTS, LoadedEngine.STEPS, server.published);
    past.store(engine.history.records);
    for (Limit limit : data.limits()) {
      audit(
          AuditEntry.ofLimit(
              time("2024-03-05T08:00:00Z"),
              new ChangeNote("risk-head", COMMENT),
              null,
              limit,
              false));
    }
    LimitEvent breach =
        engine.events.stream()
            .filter(event -> event.incidentId() != null)
            .findFirst()
            .orElseThrow();
    incident = breach.incidentId();
    audit(AuditEntry.ofIncident(breach.time(), breach));
    audit(
        new AuditEntry(
            breach.time() + 95 * Nanos.SECOND,
            AuditEntry.Action.INCIDENT_ACKNOWLEDGED,
            new ChangeNote("trader", null),
            LIMIT,
            incident,
            null,
            "{\"portfolio\":\"fund/equity\"}"));
  }

  private void tell() {
    String start = "2024-03-04T09:00:00Z";
    inputs.add(Kind.INSTRUMENTS, "symbol", "A", "sector", "Energy");
    inputs.position(start, "fund/equity", "A", 1000).position(start, "fund/equity", "B", 100);
    inputs
        .position(start, "fund/secret", "HIDDEN", 500)
        .position(start, "fund/secret", "UNPRICED", 1);
    inputs.limit(LIMIT, "fund/equity", "grossExposure", 120_000, "where", "sector=Energy");
    inputs.limit("secret-cap", "fund/secret", "oamlr", 1e6);
    inputs.add(
        Kind.FILLS,
        "ts",
        "2024-03-05T12:00:00Z",
        "id",
        "f",
        "portfolio",
        "fund/equity",
        "symbol",
        "A",
        "quantity",
        500,
        "price",
        98);
    Map<String, Double> prices =
        Map.of(
            "04T10", 100.0, "04T15", 100.0, "05T11", 98.0, "05T12", 98.0, "05T15", 97.0, "06T15",
            99.0);
    new TreeMap<>(prices)
        .forEach(
            (hour, price) ->
                new TreeMap<>(Map.of("A", price, "B", 100.0, "HIDDEN", 100.0))
                    .forEach(
                        (symbol, mid) ->
                            inputs.quote(
                                "2024-03-" + hour + ":00:00Z",
                                symbol,
                                0.9995 * mid,
                                1.0005 * mid)));
  }

  static long time(String text) {
    return Nanos.of(Instant.parse(text));
  }

  private void audit(AuditEntry entry) {
    server.view.accept(Output.AUDIT, "", entry.toJson());
    past.audit(List.of(entry.toJson()));
  }

  Client desk() {
    return client.with("Authorization", "Bearer " + DESK_TOKEN);
  }

  @Override
  public void close() {
    server.close();
    past.close();
  }
}
