package io.lowtide.engine.risk;

import static io.lowtide.FedEngine.BOOK;
import static io.lowtide.storage.history.HistoryRecord.Occasion.DAY_END;
import static io.lowtide.storage.history.HistoryRecord.Occasion.INCIDENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowtide.ExpectedHistory;
import io.lowtide.FedEngine;
import io.lowtide.Inputs;
import io.lowtide.KeptHistory;
import io.lowtide.LoadedEngine;
import io.lowtide.analysis.LoadSteps;
import io.lowtide.config.Config;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.LimitMinute;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The book holds 30,000 shares, so its gross exposure is 30,000 times their common price. */
class RecorderTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private static long at(String time) {
    return Nanos.of(Instant.parse(Inputs.at(time)));
  }

  private static String clock(long time) {
    return Nanos.toInstant(time).toString().substring(11, 16);
  }

  private static FedEngine live(String start, Inputs more) {
    FedEngine engine = new FedEngine(Config.DEFAULTS, at(start) - 3 * Nanos.SECOND);
    return engine.send(FedEngine.book(more)).settle();
  }

  private static void tick(FedEngine engine, int seconds, double price) {
    for (int second = 0; second < seconds; second++) {
      FedEngine.SYMBOLS.forEach(symbol -> engine.quote(engine.now(), symbol, price));
      engine.pass(SECOND);
    }
  }

  private static void idle(FedEngine engine, int seconds) {
    for (int second = 0; second < seconds; second++) {
      engine.pass(SECOND);
    }
  }

  /** Today's, by the time of day. */
  private static Map<String, Long> prices(KeptHistory history) {
    Map<String, Long> prices = new TreeMap<>();
    history.minutesOf(BOOK).stream()
        .filter(minute -> minute.minute() >= at("00:00:00"))
        .forEach(
            minute ->
                prices.put(
                    clock(minute.minute()),
                    Math.round(minute.figures().get("grossExposure") / 3e4)));
    return prices;
  }

  private static List<StoredTime> todaysEnds(FedEngine engine) {
    return engine.history.timesOf(BOOK, DAY_END).stream()
        .filter(end -> end.date() == Inputs.TODAY.toEpochDay())
        .toList();
  }

  @Test
  void aLiveMinuteHasItsLastPrices() {
    FedEngine engine = live("10:00:00", new Inputs());
    tick(engine, 59, 100);
    tick(engine, 1, 101);
    tick(engine, 20, 102);
    assertThat(prices(engine.history)).isEqualTo(Map.of("10:00", 101L));
    idle(engine, 45);
    assertThat(prices(engine.history)).isEqualTo(Map.of("10:00", 101L, "10:01", 102L));
  }

  @Test
  void liveTicksThatAreFoldedWhileCatchingUpLeaveAGap() {
    FedEngine engine = live("10:00:00", new Inputs());
    tick(engine, 80, 100);
    long stopped = engine.now();
    engine.downFor(Duration.ofMinutes(3));
    for (long time = stopped; time < engine.now(); time += Nanos.SECOND) {
      for (String symbol : FedEngine.SYMBOLS) {
        engine.quote(time, symbol, 101);
      }
    }
    tick(engine, 45, 102);
    assertThat(prices(engine.history)).isEqualTo(Map.of("10:00", 100L, "10:04", 102L));
  }

  @Test
  void anEngineThatIsBehindRecordsNoMinute() {
    FedEngine engine = live("10:00:00", new Inputs());
    tick(engine, 70, 100);
    engine.host().setBehindSince(engine.now());
    tick(engine, 60, 101);
    engine.host().setBehindSince(Nanos.NONE);
    tick(engine, 60, 102);
    assertThat(prices(engine.history)).isEqualTo(Map.of("10:00", 100L, "10:02", 102L));
  }

  @Test
  void anEveningsBarsAndPositionsEndTheirDayWithNoTicks() {
    FedEngine engine = live("22:00:00", new Inputs());
    Inputs evening = new Inputs().position("21:00:00", BOOK, "A", 20_000);
    FedEngine.SYMBOLS.forEach(symbol -> evening.bar(Inputs.TODAY, symbol, 101));
    idle(engine.send(evening), 40);
    assertThat(engine.history.timesOf(BOOK, DAY_END))
        .map(end -> Math.round(engine.history.portfolioAt(end).get("grossExposure").asDouble()))
        .containsExactly(3_000_000L, 4_040_000L);
    assertThat(todaysEnds(engine)).hasSize(1);
  }

  @Test
  void aMinuteInWhichTheFeedWasSilentIsInDoubtOrMissing() {
    FedEngine engine = live("10:00:00", new Inputs().limit("cap", BOOK, "oamlr", 1e9));
    tick(engine, 50, 100);
    idle(engine, 200);
    tick(engine, 60, 101);
    assertThat(engine.history.minutesOf(BOOK))
        .filteredOn(minute -> minute.minute() >= at("10:00:00") && !minute.inDoubt())
        .map(minute -> clock(minute.minute()))
        .containsExactly("10:00", "10:04");
  }

  @Test
  void aLiveDayIsStoredOnceItsFeedIsQuietAndARestartDoesNotStoreItAgain() {
    FedEngine engine = live("10:00:00", new Inputs());
    tick(engine, 5, 101);
    assertThat(todaysEnds(engine)).isEmpty();
    idle(engine, 35);
    assertThat(todaysEnds(engine)).map(StoredTime::time).containsExactly(at("10:00:04"));
    idle(engine, 30);
    int sent = engine.history.records.size();
    idle(engine.restart(), 400);
    assertThat(engine.history.records).hasSize(sent);
  }

  @Test
  void aMarketThatNeverShutsEndsItsDayBeforeTheNextDaysFirstTick() {
    FedEngine engine = live("23:59:50", new Inputs());
    tick(engine, 10, 101);
    tick(engine, 2, 102);
    assertThat(todaysEnds(engine)).map(StoredTime::time).containsExactly(at("23:59:59"));
    assertThat(
            engine.history.portfolioAt(todaysEnds(engine).get(0)).get("grossExposure").asDouble())
        .isCloseTo(3.03e6, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 365})
  void aTickMisdatedByDaysInAReplayBeginsNoDay(int days) {
    FedEngine engine = new FedEngine(Config.DEFAULTS, at("2026-01-01T00:00:00Z"));
    engine.send(FedEngine.book(new Inputs())).settle();
    for (int second = 0; second < 130; second++) {
      long time = at("10:00:00") + second * Nanos.SECOND;
      for (String symbol : FedEngine.SYMBOLS) {
        engine.quote(time, symbol, 100);
      }
      if (second == 70) {
        engine.quote(time + days * Nanos.DAY, "A", 100);
      }
      engine.pass(SECOND);
    }
    idle(engine, 55);
    assertThat(engine.history.timesOf(BOOK, DAY_END))
        .hasSizeLessThan(4)
        .allMatch(end -> end.date() <= Inputs.TODAY.toEpochDay())
        .last()
        .returns(at("10:02:09"), StoredTime::time);
    assertThat(prices(engine.history).keySet()).containsExactly("10:00", "10:01", "10:02");
  }

  @Test
  void aLoadEndsItsDayBeforeATickMisdatedByAYearAndGoesOnAfterATrueGap() {
    Inputs inputs = FedEngine.book(new Inputs());
    for (String time :
        List.of("10:00:00", "10:00:30", "2024-04-04T10:00:00Z", "2024-04-04T10:00:30Z")) {
      inputs.trade(time, "A", 100, 1);
    }
    inputs.trade("2025-04-04T10:00:00Z", "A", 100, 1);
    assertThat(new LoadedEngine(inputs.dataSet(), Config.DEFAULTS).history.timesOf(BOOK, DAY_END))
        .map(StoredTime::time)
        .containsExactly(at("10:00:30"), at("2024-04-04T10:00:30Z"));
  }

  @Test
  void theSameLoadAgainRewritesNothingAndACorrectedOneRewritesTheLastDaysEnd() {
    Inputs inputs =
        FedEngine.book(new Inputs())
            .limit("cap", BOOK, "grossExposure", 5e6)
            .fill("10:00:10", "F", 0, BOOK, "A", 1_000);
    for (String time : List.of("10:00:00", "10:00:30", "10:01:10")) {
      FedEngine.SYMBOLS.forEach(symbol -> inputs.quote(time, symbol, 100, 100));
    }
    LoadedEngine engine = new LoadedEngine(inputs.dataSet(), Config.DEFAULTS);
    KeptHistory history = engine.history;
    history.records.clear();
    engine.loadLater(inputs.dataSet());
    assertThat(history.records).isEmpty();

    engine.loadLater(inputs.fill("10:00:10", "F", 1, BOOK, "A", 2_000).dataSet());
    assertThat(history.timesOf(BOOK, DAY_END))
        .map(end -> history.portfolioAt(end).get("grossExposure").asDouble())
        .endsWith(3.2e6);
  }

  @Test
  void aDaysEndIsInDoubtIfItsEveningBarIsUnconfirmed() {
    FedEngine engine = live("22:00:00", new Inputs());
    idle(engine.send(new Inputs().bar(Inputs.TODAY, "A", 170)), 40);
    assertThat(engine.history.timesOf(BOOK, DAY_END))
        .map(StoredTime::inDoubt)
        .containsExactly(false, true);
  }

  @Test
  void anIncidentIsStoredAfterItsEventsCommitAndSurvivesACrashBetween() {
    FedEngine engine = live("10:00:00", new Inputs().limit("cap", BOOK, "grossExposure", 3.5e6));
    tick(engine, 3, 100);
    engine.send(new Inputs().fill(engine.time(), "F", 0, BOOK, "A", 10_000));
    assertThat(engine.incidents()).containsExactly("cap BREACH");
    assertThat(engine.history.timesOf(BOOK, INCIDENT)).isEmpty();

    long opened = engine.now();
    engine.restart().send(new Inputs().fill(engine.time(), "G", 0, BOOK, "A", -10_000)).settle();
    StoredTime stored = engine.history.timesOf(BOOK, INCIDENT).get(0);
    assertThat(stored.time()).isEqualTo(opened);
    assertThat(engine.history.portfolioAt(stored).at("/positions/0/quantity").asDouble())
        .isEqualTo(20_000);
  }

  @Test
  void theChartHasItsMinutesWithNoHistory() {
    Map<String, Boolean> inDoubt = new TreeMap<>();
    FedEngine engine =
        new FedEngine(
                new Inputs(Map.of("LOWTIDE_HISTORY_ENABLED", "false")).config(), at("10:00:00"))
            .publishTo(
                new DashboardOutputs() {
                  @Override
                  public void chartPoint(
                      String name, long time, double oamlr, double var, double cap, boolean doubt) {
                    if (name.equals(BOOK) && time >= at("10:00:00")) {
                      inDoubt.put(clock(time), doubt);
                    }
                  }
                });
    engine.send(FedEngine.book(new Inputs())).settle();
    tick(engine, 60, 100);
    engine.send(new Inputs().position(engine.time(), BOOK, "UNPRICED", 1));
    tick(engine, 30, 100);
    assertThat(inDoubt).isEqualTo(Map.of("10:00", false, "10:01", true));
    assertThat(engine.history.records).isEmpty();
  }

  @Test
  void stepsThatDoNotDivideAMinuteStillEndWithIt() {
    Inputs inputs = FedEngine.book(new Inputs());
    for (int second = 0; second < 180; second++) {
      String time = Nanos.toInstant(at("10:00:00") + second * Nanos.SECOND).toString();
      for (String symbol : FedEngine.SYMBOLS) {
        inputs.trade(time, symbol, 100 + second / 60, 1);
      }
    }
    LoadSteps.Fineness steps = new LoadSteps.Fineness(7 * Nanos.SECOND, 0);
    LoadedEngine engine =
        new LoadedEngine(inputs.dataSet(), Config.DEFAULTS, steps, DashboardOutputs.NONE);
    assertThat(prices(engine.history))
        .isEqualTo(Map.of("10:00", 100L, "10:01", 101L, "10:02", 102L));
  }

  @Test
  void aLargePortfolioTakesMoreRecordsAndNotLargerOnesAndItsSlicesShareARow() {
    Inputs inputs = new Inputs().steadyHistory("UNHELD");
    for (int i = 1; i <= 600; i++) {
      inputs.add(Kind.INSTRUMENTS, "symbol", "S" + i, "volatility", 0.01);
      inputs.position("09:00:00", "book", "S" + i, i).quote("10:00:00", "S" + i, 100, 100);
    }
    inputs.limit("each", "book", "grossExposure", 59_850, "per", "symbol");
    KeptHistory history = new LoadedEngine(inputs.dataSet(), Config.DEFAULTS).history;

    assertThat(history.all(LimitMinute.class))
        .last()
        .extracting(LimitMinute::limits)
        .isEqualTo(
            List.of(
                new HistoryRecord.LimitUse(
                    "each", "S600", "BREACH", 60_000, 59_850, 60_000 / 59_850.0, List.of())));
    StoredTime end = history.timesOf("book", DAY_END).get(0);
    assertThat(end.pages()).containsEntry(Content.POSITIONS, 3).containsEntry(Content.LIMITS, 3);
    assertThat(history.records).allMatch(record -> record.encode().length < 200_000);
    List<StoredTime> incidents = history.timesOf("book", INCIDENT);
    assertThat(incidents).hasSize(1);
    assertThat(history.stateAt(end).profiles()).containsKey("UNHELD");
    assertThat(history.stateAt(incidents.get(0)).profiles()).hasSize(600);
    ExpectedHistory expected = new ExpectedHistory(inputs.dataSet(), Config.DEFAULTS.settings());
    expected.check(history, end);
    expected.check(history, incidents.get(0));
    assertThat(history.records)
        .filteredOn(HistoryRecord.Shared.class::isInstance)
        .map(HistoryRecord::key)
        .hasSizeLessThan(620);
  }
}
