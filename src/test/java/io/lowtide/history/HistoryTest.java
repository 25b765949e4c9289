package io.lowtide.history;

import static io.lowtide.history.Records.at;
import static io.lowtide.history.Records.entry;
import static io.lowtide.history.Records.minute;
import static io.lowtide.history.Records.storedTime;
import static io.lowtide.storage.history.HistoryRecord.Occasion.DAY_END;
import static io.lowtide.storage.history.HistoryRecord.Occasion.INCIDENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.FedEngine;
import io.lowtide.Inputs;
import io.lowtide.analysis.HeldDay;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.engine.OperatingException;
import io.lowtide.history.HistoryWriter.Published;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.LimitMinute;
import io.lowtide.storage.history.HistoryRecord.LimitUse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Everything here holds on both databases. */
@ParameterizedClass
@ValueSource(strings = {"H2", "PostgreSQL"})
class HistoryTest {
  private static final long NOON = at("2024-03-05T12:00:00Z");
  private static final LocalDate TODAY = LocalDate.parse("2024-03-05");
  private static Postgres postgres;

  private final boolean embedded;
  private final Map<String, String> environment = new HashMap<>();
  @TempDir Path folder;
  private TestHistory kept;

  HistoryTest(String database) {
    embedded = database.equals("H2");
  }

  @BeforeEach
  void open() {
    if (!embedded) {
      postgres = postgres == null ? new Postgres() : postgres;
      environment.putAll(Postgres.environment(postgres.newDatabase()));
    }
    kept = new TestHistory(config(), folder);
  }

  @AfterEach
  void close() {
    kept.close();
  }

  @AfterAll
  static void stopTheServer() {
    if (postgres != null) {
      postgres.close();
    }
  }

  private Config config() {
    return ConfigLoader.load(null, environment);
  }

  private Connection connect() throws SQLException {
    return embedded
        ? DriverManager.getConnection("jdbc:h2:retry:" + folder.resolve("lowtide"))
        : Postgres.connect(environment.get("LOWTIDE_HISTORY_URL"));
  }

  /** As a user would: the first column of each row. */
  private List<String> query(String query) throws SQLException {
    try (Connection connection = connect()) {
      return new Sql(connection).list(query, row -> row.getString(1));
    }
  }

  private static LimitMinute use(long time, String state, double utilisation) {
    return new LimitMinute(
        "fund",
        time,
        (int) (time / Nanos.DAY),
        0,
        List.of(new LimitUse("cap", null, state, 100 * utilisation, 100, utilisation, List.of())));
  }

  @Test
  void aDayHasItsLastMinuteAndTheHighestThatWasNotInDoubtAndUnknownIsNull() throws SQLException {
    kept.store(List.of(minute("fund", NOON, 70, false), use(NOON, "OK", 0.7)));
    kept.store(
        List.of(
            minute("fund", NOON + Nanos.MINUTE, 900, true),
            use(NOON + Nanos.MINUTE, "UNKNOWN", 9),
            minute("fund", NOON + 2 * Nanos.MINUTE, 55, false),
            minute("fund", NOON + 2 * Nanos.MINUTE, 50, false),
            use(NOON + 2 * Nanos.MINUTE, "OK", 0.5)));

    Figures figures = kept.history.figures();
    assertThat(figures.minutes("fund", NOON, NOON + Nanos.HOUR))
        .extracting(Figures.Point::oamlr, Figures.Point::inDoubt)
        .containsExactly(tuple(70.0, false), tuple(900.0, true), tuple(50.0, false));
    assertThat(figures.days("fund", TODAY, TODAY))
        .extracting(day -> day.last().oamlr(), day -> day.last().high())
        .containsExactly(tuple(50.0, 70.0));
    assertThat(figures.peaks("fund", TODAY))
        .extracting(Figures.Peak::time, Figures.Peak::utilisation)
        .containsExactly(tuple(NOON, 0.7));
    assertThat(query("select count(*) from portfolio_minutes where nav is null"))
        .containsExactly("3");
    assertThat(query("select count(*) from limit_minutes")).containsExactly("3");
  }

  @Test
  void aStoredTimeAnswersOnlyOnceItIsWholeAndADaysLaterEndReplacesItsEarlier() throws SQLException {
    StoredTimes times = kept.history.storedTimes();
    List<HistoryRecord> incident = storedTime("fund", INCIDENT, NOON + 7, 120);
    kept.store(incident.subList(0, 1));
    assertThat(times.at("fund", Nanos.NEVER)).isEmpty();
    kept.store(incident.subList(1, 2));
    kept.store(storedTime("fund", DAY_END, NOON + Nanos.HOUR, 80));
    kept.store(storedTime("fund", DAY_END, NOON + 2 * Nanos.HOUR, 90));
    kept.store(storedTime("fund", INCIDENT, NOON + 3 * Nanos.HOUR, 130).subList(1, 2));

    assertThat(times.between("fund", Nanos.NONE, Nanos.NEVER))
        .extracting(StoredTimes.Stored::time)
        .containsExactly(NOON + 7, NOON + 2 * Nanos.HOUR);
    assertThat(times.at("fund", NOON + 6)).isEmpty();
    JsonNode fund =
        times.portfolio(times.at("fund", NOON + Nanos.HOUR).orElseThrow()).orElseThrow().get();
    assertThat(fund.at("/positions/0/quantity").asInt()).isEqualTo(120);
    assertThat(times.closeBefore("fund", TODAY)).isEmpty();
    assertThat(
            times.closeBefore("fund", TODAY.plusDays(3)).orElseThrow().risk().path("oamlr").asInt())
        .isEqualTo(90);
    assertThat(query("select cast(quantity as integer) from positions order by nanos"))
        .containsExactly("120", "90");
  }

  @Test
  void aDayThatAResetEngineEndsAgainStaysAsItWasStored() throws SQLException {
    kept.store(List.of(minute("fund", NOON, 80, false), use(NOON, "OK", 0.8)));
    kept.store(storedTime("fund", DAY_END, NOON, 80));
    kept.store(storedTime("fund", DAY_END, NOON + Nanos.DAY, 90));
    kept.store(List.of(minute("fund", NOON, 150, false), use(NOON, "BREACH", 1.5)));
    kept.store(storedTime("fund", DAY_END, NOON, 1));
    kept.store(storedTime("fund", DAY_END, NOON - Nanos.HOUR, 2));

    for (String figure :
        List.of(
            "quantity as integer) from positions order by nanos",
            "oamlr as integer) from portfolio_days order by ts")) {
      assertThat(query("select cast(" + figure)).containsExactly("80", "90");
    }
    assertThat(query("select cast(oamlr as integer) from portfolio_minutes")).containsExactly("80");
    assertThat(query("select state from limit_minutes union all select state from limit_peaks"))
        .containsExactly("OK", "OK");
  }

  @Test
  void aDayThatEndsInDoubtAfterItsLastMinuteIsInDoubtAndThatFigureIsNotItsHigh() {
    kept.store(List.of(minute("fund", NOON, 70, false)));
    kept.store(storedTime("fund", DAY_END, NOON + Nanos.HOUR, 900, true));

    assertThat(kept.history.figures().days("fund", TODAY, TODAY))
        .extracting(
            day -> day.last().oamlr(), day -> day.last().inDoubt(), day -> day.last().high())
        .containsExactly(tuple(900.0, true, 70.0));
  }

  @Test
  void aDayThatEndedWhileTheEngineWasBehindIsNotTested() {
    FedEngine engine = new FedEngine(Config.DEFAULTS, at("2024-03-04T23:59:50Z"));
    engine.send(FedEngine.book(new Inputs())).settle();
    for (int second = 0; second < 10; second++) {
      FedEngine.SYMBOLS.forEach(symbol -> engine.quote(engine.now(), symbol, 101));
      engine.pass(Duration.ofSeconds(1)).host().setBehindSince(at("2024-03-04T23:00:00Z"));
    }
    kept.store(engine.history.records);

    assertThat(kept.history.backtests().upTo(FedEngine.BOOK, TODAY))
        .extracting(HeldDay::untested)
        .containsExactly("data in doubt: [BEHIND]");
  }

  @Test
  void aDayMisdatedByYearsDropsNothingAndLetsTheTrueDayEndAgain() throws SQLException {
    kept.store(List.of(minute("fund", NOON, 70, false)));
    kept.store(storedTime("fund", DAY_END, NOON, 70));
    kept.store(storedTime("fund", DAY_END, NOON + 1_000 * Nanos.DAY, 71));
    kept.store(storedTime("fund", DAY_END, NOON + Nanos.HOUR, 80));
    kept.history.writer().dropOld(Instant.parse("2030-01-01T00:00:00Z"));

    assertThat(query("select cast(quantity as integer) from positions order by nanos"))
        .containsExactly("80", "71");
    assertThat(query("select count(*) from portfolio_minutes")).containsExactly("1");
  }

  @Test
  void ofInstancesThatWriteTheSameRecordsAtOnceOnlyOneDoes() throws SQLException {
    try (TestHistory other = new TestHistory(config(), folder)) {
      TopicPart audit = kept.part(Output.AUDIT);
      for (int round = 0; round < 10; round++) {
        long from = round;
        List<Published> records =
            List.of(
                new Published("cap", entry(NOON + round * Nanos.SECOND, "NEW", null, "fund", "")));
        CompletableFuture<Boolean> second =
            CompletableFuture.supplyAsync(
                () -> other.history.writer().write(audit, from, from + 1, records));
        assertThat(kept.history.writer().write(audit, from, from + 1, records))
            .isNotEqualTo(second.join());
      }
    }
    assertThat(query("select count(*) from audit")).containsExactly("10");
  }

  @Test
  void aWriteThatFailsLeavesTheOffsetSoThatNothingIsLostOrRepeated() throws SQLException {
    List<byte[]> entries =
        List.of(entry(NOON, "NEW", null, "fund", "fits"), entry(NOON, "NEW", null, "fund", "full"));
    try (Connection connection = connect()) {
      new Sql(connection).update("alter table audit add constraint room check (comment <> 'full')");
      assertThatThrownBy(() -> kept.audit(entries)).isInstanceOf(OperatingException.class);
      assertThat(kept.history.writer().nextOffset(kept.part(Output.AUDIT))).isZero();
      new Sql(connection).update("alter table audit drop constraint room");
    }
    kept.audit(entries);
    assertThat(query("select comment from audit order by id")).containsExactly("fits", "full");
  }

  @Test
  void usersTextStaysTextAndAStrayRecordHoldsNothingUp() throws SQLException {
    String text = "'); drop table audit; -- \0 ✓";
    String name = "o'brien\"; --/" + "界".repeat(240);
    kept.audit(
        List.of(
            "not JSON".getBytes(UTF_8),
            "{}".getBytes(UTF_8),
            entry(NOON, "INCIDENT_OPENED", "one", name, text)));
    kept.write(Output.HISTORY, List.of(new Published("", new byte[] {1, 2, 3})));
    kept.store(List.of(minute(name, NOON, 1, false)));

    assertThat(kept.history.trail().incident("one").orElseThrow().get(0).path("comment").asText())
        .isEqualTo(text);
    assertThat(query("select portfolio from audit union all select portfolio from portfolio_days"))
        .containsExactly(name, name);
  }

  @Test
  void aRecordOfALaterReleaseIsLeftForThatRelease() {
    byte[] later = minute("fund", NOON, 1, false).encode();
    later[0]++;

    assertThatThrownBy(() -> kept.write(Output.HISTORY, List.of(new Published("", later))))
        .hasMessageContaining("has records of a later release");
    assertThat(kept.history.writer().nextOffset(kept.part(Output.HISTORY))).isZero();
  }

  @Test
  void topicsThatAreMadeAgainAreReadFromTheirStartAndACopyOfAnEntryIsNotRepeated()
      throws SQLException {
    byte[] opened = entry(NOON, "INCIDENT_OPENED", "one", "fund", "first");
    kept.audit(
        List.of(
            opened, entry(NOON + Nanos.SECOND, "INCIDENT_ACKNOWLEDGED", "one", "fund", "seen")));
    kept.topicId = "second";
    assertThat(kept.history.writer().nextOffset(kept.part(Output.AUDIT))).isZero();
    kept.audit(
        List.of(
            opened,
            entry(NOON + Nanos.HOUR, "INCIDENT_OPENED", "one", "fund", "again"),
            entry(NOON + 2 * Nanos.HOUR, "LIMIT_SET", null, "fund", "raised"),
            entry(NOON + 3 * Nanos.HOUR, "INCIDENT_CLOSED", "one", "fund", "ended"),
            entry(NOON + 4 * Nanos.HOUR, "LIMIT_SET", null, "fund", "lowered")));

    assertThat(kept.history.trail().incidentsBetween(NOON, NOON + Nanos.DAY, any -> true))
        .extracting(entries -> entries.stream().map(each -> each.path("comment").asText()).toList())
        .containsExactly(List.of("first", "seen"), List.of("again", "raised", "ended"));
    assertThat(query("select acknowledged_by from incidents order by opened_at"))
        .containsExactly("trader", null);
  }

  @Test
  void pagesGiveEveryEntryThatMayBeSeenOnceEvenWhereManyShareATime() {
    kept.audit(
        IntStream.range(0, 1_300)
            .mapToObj(
                i ->
                    entry(
                        NOON + i / 7 * Nanos.MILLI,
                        "NEW",
                        null,
                        i % 3 == 0 ? "mine" : "other",
                        "" + i))
            .toList());

    List<Integer> seen = new ArrayList<>();
    for (long before = Nanos.NEVER; before != Nanos.NONE; ) {
      Trail.Page<JsonNode> page =
          kept.history
              .trail()
              .entriesBefore(
                  before, 100, each -> each.at("/after/portfolio").asText().equals("mine"));
      assertThat(page.items()).hasSizeBetween(1, 102);
      page.items().forEach(each -> seen.add(each.path("comment").asInt()));
      before = page.earlier();
    }
    assertThat(seen).isEqualTo(Stream.iterate(1_299, i -> i >= 0, i -> i - 3).toList());
  }

  @Test
  void retentionCountsFromTheNewestDayAndDropsNoIncidentOrEntryUnlessTold() throws SQLException {
    for (int age : new int[] {500, 40, 0}) {
      long time = NOON - age * Nanos.DAY;
      kept.store(
          List.of(
              minute("fund", time, age, false),
              use(time, "OK", 0.5),
              new HistoryRecord.Shared("d" + age, time, new byte[1])));
      kept.store(storedTime("fund", DAY_END, time, age));
      kept.audit(List.of(entry(time, "INCIDENT_OPENED", "i" + age, "fund", "")));
      if (age == 500) {
        kept.audit(List.of(entry(time, "INCIDENT_CLOSED", "i" + age, "fund", "")));
      }
    }
    kept.store(
        IntStream.range(1, 167)
            .mapToObj(day -> minute("other", NOON - 3L * day * Nanos.DAY, 1, false))
            .toList());
    Instant yearsLater = Instant.parse("2030-01-01T00:00:00Z");
    kept.history.writer().dropOld(yearsLater);
    Map<String, String> rows =
        Map.of(
            "portfolio_minutes where portfolio = 'fund'",
            "1",
            "portfolio_minutes where portfolio = 'other'",
            "11",
            "limit_minutes",
            "1",
            "portfolio_days where portfolio = 'fund'",
            "3",
            "stored_times",
            "2",
            "positions",
            "2",
            "stored_market",
            "2",
            "incidents",
            "3",
            "audit",
            "4");
    for (String table : rows.keySet()) {
      assertThat(query("select count(*) from " + table)).as(table).containsExactly(rows.get(table));
    }

    environment.put("LOWTIDE_HISTORY_KEEP_TRAIL", "30d");
    try (TestHistory told = new TestHistory(config(), folder)) {
      told.history.writer().dropOld(yearsLater);
    }
    assertThat(query("select incident_id from audit order by id"))
        .as("those still open")
        .containsExactly("i40", "i0");
    assertThat(query("select count(*) from incidents")).containsExactly("2");
  }

  @Test
  void aReleasesChartPointsFillOnlyTheMinutesThatHistoryLacks() {
    kept.store(List.of(minute("fund", NOON, 70, false)));
    String point =
        "{\"schemaVersion\":1,\"value\":{\"portfolio\":\"fund\",\"time\":%d,\"oamlr\":%s,\"var\":1.0,\"threshold\":\"NaN\"}}";
    kept.write(
        Output.DESK_VIEW,
        List.of(
            new Published("point|fund|720", point.formatted(NOON + 5, "60.0").getBytes(UTF_8)),
            new Published(
                "point|fund|721", point.formatted(NOON + Nanos.MINUTE + 5, "65.0").getBytes(UTF_8)),
            new Published(
                "point|fund|722",
                point.formatted(NOON + 2 * Nanos.MINUTE, "\"NaN\"").getBytes(UTF_8))));

    assertThat(kept.history.figures().minutes("fund", NOON, NOON + Nanos.HOUR))
        .extracting(Figures.Point::oamlr, Figures.Point::inDoubt)
        .containsExactly(tuple(70.0, false), tuple(65.0, false), tuple(Double.NaN, true));
  }

  @Test
  void theManualNamesEveryColumnAndItsQueriesRunAndALaterReleasesTablesAreLeftAlone()
      throws Exception {
    String manual = Files.readString(Path.of("docs/history.md"));
    for (String column :
        query(
            """
            select lower(column_name) from information_schema.columns where lower(table_schema) = 'public'
            and lower(table_name) in ('audit', 'incidents', 'portfolio_minutes', 'portfolio_days',
            'limit_minutes', 'limit_peaks', 'stored_times', 'positions')""")) {
      assertThat(manual).contains("`" + column + "`");
    }
    String[] blocks = manual.split("```sql\n", -1);
    assertThat(blocks).hasSizeGreaterThan(1);
    for (String block : List.of(blocks).subList(1, blocks.length)) {
      assertThat(query(block.substring(0, block.indexOf("```")))).isEmpty();
    }

    try (Connection connection = connect()) {
      new Sql(connection)
          .update(
              """
              insert into "flyway_schema_history" ("installed_rank", "version", "description", "type", "script",
                "installed_by", "execution_time", "success") values (99, '99', 'Later', 'SQL', 'V99__Later.sql', '', 0, true)""");
    }
    try (History older = new History(config(), folder)) {
      assertThatThrownBy(older.writer()::open).rootCause().hasMessageContaining("99");
    }
  }
}
