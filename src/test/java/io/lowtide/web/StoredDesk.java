package io.lowtide.web;

import static io.lowtide.history.Records.at;
import static io.lowtide.history.Records.entry;
import static io.lowtide.history.Records.minute;
import static io.lowtide.history.Records.storedTime;
import static io.lowtide.storage.history.HistoryRecord.Occasion.DAY_END;
import static io.lowtide.storage.history.HistoryRecord.Occasion.INCIDENT;

import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.history.TestHistory;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.web.view.JsonTrees;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A server with a simulated past, in a market that is open from 09:00 to 11:00 UTC on weekdays.
 * {@code desk} has each day's end of the first quarter of 2024 until 8 March, but for 7 February;
 * its OAMLR is then the day of the year. It has the minutes of that last week, where OAMLR is 60.
 * On Friday it peaks at 09:13, 09:31 to 09:42 are missing, and 10:00 to 10:04 are in doubt.
 */
final class StoredDesk implements AutoCloseable {
  static final String TRADER = "a-token-for-one-desk";
  static final long FRIDAY = at("2024-03-08T09:00:00Z");
  static final int INCIDENTS = 260;

  private static final Map<String, String> SETTINGS =
      Map.of(
          "LOWTIDE_SESSION", "{open: '09:00', close: '11:00', days: Mon-Fri}",
          "LOWTIDE_ACCESS_ANONYMOUS", "read",
          "LOWTIDE_ACCESS_TOKENS", "{trader: {secret: " + TRADER + ", rights: {read: [desk]}}}");

  final TestHistory kept;
  final TestServer server;

  StoredDesk(Path folder) {
    this(folder, Map.of());
  }

  StoredDesk(Path folder, Map<String, String> more) {
    Map<String, String> settings = new HashMap<>(SETTINGS);
    settings.putAll(more);
    kept = new TestHistory(ConfigLoader.load(null, settings), folder);
    server = new TestServer(settings, kept.history);
    heartbeat();
    List<HistoryRecord> records = new ArrayList<>();
    for (int days = 4; days >= 0; days--) {
      for (int minute = 0; minute < 120; minute++) {
        boolean friday = days == 0;
        if (!friday || minute < 31 || minute > 42) {
          long time = FRIDAY - days * Nanos.DAY + minute * Nanos.MINUTE;
          boolean inDoubt = friday && minute >= 60 && minute < 65;
          double oamlr = inDoubt ? 90 : friday && minute == 13 ? 110 : 60;
          records.add(minute("desk", time, oamlr, inDoubt));
          DashboardRecord point =
              new DashboardRecord.Point("desk", time, oamlr, oamlr / 2, 100, inDoubt);
          server.view.accept(Output.DESK_VIEW, point.key(), point.toJson());
        }
      }
    }
    for (LocalDate date :
        LocalDate.parse("2024-01-01").datesUntil(LocalDate.parse("2024-03-09")).toList()) {
      if (date.getDayOfWeek().getValue() < 6 && !date.equals(LocalDate.parse("2024-02-07"))) {
        records.addAll(storedTime("desk", DAY_END, at(date + "T11:00:00Z"), date.getDayOfYear()));
      }
    }
    records.addAll(storedTime("desk", INCIDENT, FRIDAY + 13 * Nanos.MINUTE, 110));
    records.addAll(storedTime("=other", DAY_END, at("2023-12-29T11:00:00Z"), 1));
    records.addAll(storedTime("=other", DAY_END, at("2024-03-07T11:00:00Z"), 2));
    kept.store(records);
    List<byte[]> entries = new ArrayList<>();
    for (int i = 0; i < INCIDENTS; i++) {
      String portfolio = i == 0 ? "=other" : "desk";
      long time = FRIDAY + i * Nanos.SECOND;
      entries.add(entry(time, "INCIDENT_OPENED", "i" + i, portfolio, "opening " + i));
      if (i < INCIDENTS - 1) {
        entries.add(
            entry(time + Nanos.MILLI, "INCIDENT_CLOSED", "i" + i, portfolio, "closing " + i));
      }
    }
    kept.audit(entries);
    server.portfolio("desk", List.of("IBM"));
    server.view.accept(
        Output.PORTFOLIO_RISK,
        "desk",
        JsonTrees.bytes(
            server
                .view
                .risk()
                .portfolio("desk")
                .put("ts", "2024-03-08T11:00:00Z")
                .put("complete", true)
                .put("oamlr", 73.7)));
  }

  /** Market time stands at Friday's close. */
  void heartbeat() {
    server.view.backlog().measured(Duration.ZERO, false);
    long now = server.view.heartbeats().wallClock();
    long close = FRIDAY + 2 * Nanos.HOUR;
    for (int partition = 0; partition < server.view.config().topics().partitions(); partition++) {
      DashboardRecord beat =
          new DashboardRecord.Heartbeat(partition, now, close, now, close, close, false);
      server.view.accept(Output.DESK_VIEW, beat.key(), beat.toJson());
    }
  }

  @Override
  public void close() {
    server.close();
    kept.close();
  }
}
