package io.lowtide.doubts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.lowtide.FedEngine;
import io.lowtide.Inputs;
import io.lowtide.alerts.AlertKind;
import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadMarker;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.ledger.Rejection;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.market.ticks.Trade;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.output.AuditEntry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each doubt in a running engine: when it begins, what it does to limits, and what settles it. */
class LiveDoubtsTest {
  private static final long START = Nanos.of(Instant.parse(Inputs.at("15:00:00")));
  private static final String BOOK = FedEngine.BOOK;

  /** A cause of a doubt about {@code fund}, and its mend. Each is followed by true ticks. */
  private record Fault(Doubt doubt, Consumer<FedEngine> begin, Consumer<FedEngine> mend) {}

  private static FedEngine start() {
    Inputs inputs = FedEngine.book(Inputs.inNewYork());
    inputs.limit("fund", "fund", "grossExposure", 1e9).limit("book", BOOK, "oamlr", 1e9);
    inputs
        .steadyHistory("Z")
        .position("2024-03-01T22:00:00Z", "other", "Z", 1)
        .limit("other", "other", "oamlr", 1e9);
    return tick(new FedEngine(inputs.config(), START).send(inputs).settle());
  }

  private static FedEngine tick(FedEngine feed) {
    FedEngine.SYMBOLS.forEach(symbol -> feed.quote(feed.now(), symbol, 100));
    return feed.settle();
  }

  private static Consumer<FedEngine> sending(Kind kind, Object... fields) {
    return feed -> {
      Inputs inputs =
          new Inputs()
              .add(
                  kind,
                  Stream.of(fields).map(each -> each.equals("NOW") ? feed.time() : each).toArray());
      feed.send(inputs).settle();
    };
  }

  private static Consumer<FedEngine> holding(String symbol, double quantity) {
    return sending(
        Kind.POSITIONS, "ts", "NOW", "portfolio", BOOK, "symbol", symbol, "quantity", quantity);
  }

  private static Consumer<FedEngine> bar(String symbol, String date, double close) {
    return sending(Kind.BARS, "symbol", symbol, "date", date, "close", close, "spread", 0.001);
  }

  private static Consumer<FedEngine> dismissing(Doubt doubt) {
    return sending(Kind.DISMISSALS, "ts", "NOW", "flag", doubt.name(), "changedBy", "risk-desk");
  }

  private static Consumer<FedEngine> fill(String id, Object quantity) {
    return sending(
        Kind.FILLS, "ts", "NOW", "id", id, "portfolio", BOOK, "symbol", "A", "quantity", quantity);
  }

  /** A history that ends at 100, and then one more bar. */
  private static Consumer<FedEngine> jumpingTo(String symbol, double close) {
    return feed -> {
      feed.send(
              new Inputs()
                  .steadyHistory(symbol)
                  .position("2024-02-01T00:00:00Z", BOOK, symbol, 100_000))
          .settle();
      bar(symbol, "2024-03-02", close).accept(feed);
    };
  }

  /** They concern different instruments, so that any of them can hold together. */
  private static List<Fault> faults() {
    return List.of(
        new Fault(Doubt.NO_PRICE, holding("N", 1), bar("N", "2024-03-01", 1)),
        new Fault(
            Doubt.OLD_PRICE,
            bar("O", "2022-07-01", 100).andThen(holding("O", 100_000)),
            bar("O", "2024-03-01", 100)),
        new Fault(
            Doubt.OLD_PRICE,
            bar("EURUSD", "2021-03-01", 1.2)
                .andThen(sending(Kind.INSTRUMENTS, "symbol", "E", "currency", "EUR"))
                .andThen(bar("E", "2024-03-01", 100))
                .andThen(holding("E", 100_000)),
            bar("EURUSD", "2024-03-01", 1.1)),
        new Fault(Doubt.UNCONFIRMED_PRICE, jumpingTo("U", 130), bar("U", "2024-03-03", 131)),
        new Fault(
            Doubt.UNCONFIRMED_PRICE,
            jumpingTo("V", 70),
            sending(
                Kind.DISMISSALS,
                "ts",
                "NOW",
                "flag",
                "UNCONFIRMED_PRICE",
                "symbol",
                "V",
                "changedBy",
                "risk-desk")),
        new Fault(
            Doubt.SUSPECTED_SPLIT,
            jumpingTo("S", 50)
                .andThen(feed -> feed.send(new Inputs().bar(Inputs.TODAY, "S", 50)).settle()),
            holding("S", 200_000)),
        new Fault(Doubt.REJECTED_INPUT, fill("F", "9 000 000 shs"), fill("F", 9)),
        new Fault(
            Doubt.REJECTED_INPUT,
            sending(
                Kind.POSITIONS, "ts", "yesterday", "portfolio", BOOK, "symbol", "B", "quantity", 1),
            holding("B", 10_000)),
        new Fault(
            Doubt.NO_MULTIPLIER,
            sending(Kind.INSTRUMENTS, "symbol", "M", "type", "Future")
                .andThen(bar("M", "2024-03-01", 5))
                .andThen(holding("M", 1)),
            sending(Kind.INSTRUMENTS, "symbol", "M", "type", "Future", "multiplier", 50)),
        new Fault(
            Doubt.NOT_MODELLED,
            sending(Kind.INSTRUMENTS, "symbol", "T", "type", "Turbo")
                .andThen(bar("T", "2024-03-01", 5))
                .andThen(holding("T", 1)),
            holding("T", 0)),
        new Fault(
            Doubt.BEHIND,
            feed -> feed.host().setBehindSince(feed.now()),
            feed -> feed.host().setBehindSince(Nanos.NONE)));
  }

  @Test
  void whileAnyDoubtHoldsNoLimitThatRestsOnItIsOk() {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      FedEngine feed = start();
      List<Fault> unbegun = new ArrayList<>(faults());
      Collections.shuffle(unbegun, random);
      List<Fault> open = new ArrayList<>();
      while (!unbegun.isEmpty() || !open.isEmpty()) {
        int eventsBefore = feed.events.size();
        boolean wasInDoubt = !open.isEmpty();
        if (open.isEmpty() || (!unbegun.isEmpty() && random.nextInt(3) == 0)) {
          open.add(unbegun.remove(0));
          open.get(open.size() - 1).begin().accept(feed);
        } else {
          open.remove(random.nextInt(open.size())).mend().accept(feed);
        }
        tick(random.nextInt(3) == 0 ? feed.restart() : feed);

        Set<Doubt> expected = open.stream().map(Fault::doubt).collect(Collectors.toSet());
        for (String limit : List.of("fund", "book")) {
          assertThat(feed.statuses.get(limit).doubts())
              .as("seed %d", seed)
              .containsExactlyInAnyOrderElementsOf(expected);
          assertThat(feed.state(limit))
              .isEqualTo(open.isEmpty() ? LimitState.OK : LimitState.UNKNOWN);
        }
        assertThat(feed.portfolios.get("fund").flags()).containsAll(Flag.of(expected));
        assertThat(feed.state("other"))
            .isEqualTo(expected.contains(Doubt.BEHIND) ? LimitState.UNKNOWN : LimitState.OK);
        if (wasInDoubt && !open.isEmpty()) {
          assertThat(feed.events.subList(eventsBefore, feed.events.size()))
              .as("seed %d", seed)
              .allMatch(event -> event.status().limit().id().equals("other"));
        }
      }
    }
  }

  /**
   * In November 2024 New York's clocks went back on the 3rd, and its exchange was shut on the 28th
   * and closed at 13:00 on the 29th.
   */
  @Test
  void aCleanFeedRaisesNoDoubtInAMonthWithAHolidayAHalfDayAndAChangeOfClocks() {
    ZoneId newYork = ZoneId.of("America/New_York");
    LocalDate first = LocalDate.of(2024, 11, 1);
    Inputs inputs = new Inputs(Map.of("LOWTIDE_SESSION_CALENDAR", "XNYS"));
    for (int back = 100; back > 0; back--) {
      inputs.bar(first.minusDays(back), "A", 100 + back % 2, "volume", 1e6, "spread", 0.001);
    }
    inputs.position("2024-11-01T00:00:00Z", BOOK, "A", 10_000);
    FedEngine feed =
        new FedEngine(inputs.config(), Nanos.of(first.atStartOfDay(newYork).toInstant()))
            .send(inputs)
            .settle();
    feed.send(new Inputs().limit("L", "fund", "oamlr", 1e6)).settle();
    Random random = new Random(11);
    double mid = 101;
    int quotes = 0;
    for (ZonedDateTime now = first.atStartOfDay(newYork); now.getMonthValue() == 11; ) {
      LocalTime close = LocalTime.of(now.getDayOfMonth() == 29 ? 13 : 16, 0);
      boolean open =
          now.getDayOfWeek().getValue() <= 5
              && now.getDayOfMonth() != 28
              && !now.toLocalTime().isBefore(LocalTime.of(9, 30))
              && now.toLocalTime().isBefore(close);
      if (open) {
        mid *= Math.exp(3e-4 * random.nextGaussian());
        feed.quote(feed.now(), "A", mid);
        feed.add(new Input.OfTick(new Trade(feed.now(), "A", mid, 2_000)));
        quotes++;
      }
      int seconds =
          open ? 30 + random.nextInt(26) : 1800 - now.toLocalTime().toSecondOfDay() % 1800;
      feed.pass(Duration.ofSeconds(seconds));
      now = Nanos.toInstant(feed.now()).atZone(newYork);
      if (random.nextInt(2_000) == 0) {
        feed.restart();
      }
    }

    assertThat(quotes).isGreaterThan(10_000);
    assertThat(feed.events)
        .extracting(event -> event.status().state())
        .containsExactly(LimitState.OK);
  }

  @Test
  void aFeedThatStopsIsSilentWithinAMinuteThoughTheEngineRestartsMeanwhile() {
    FedEngine feed = start();
    feed.pass(Duration.ofSeconds(40)).restart().pass(Duration.ofSeconds(15));
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);

    feed.pass(Duration.ofSeconds(2));
    assertThat(feed.statuses.get("fund").doubts()).containsExactly(Doubt.FEED_SILENT);
    assertThat(feed.state("other")).as("it rests on bars alone").isEqualTo(LimitState.OK);
    assertThat(feed.restart().settle().state("fund")).isEqualTo(LimitState.UNKNOWN);
    assertThat(feed.restartOnAQuote("A").state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void yesterdaysLastTicksReadThisMorningDoNotExcuseAFeedThatNeverOpens() {
    Inputs inputs = FedEngine.book(Inputs.inNewYork()).limit("fund", "fund", "grossExposure", 1e9);
    FedEngine.SYMBOLS.forEach(symbol -> inputs.quote("20:59:59", symbol, 100, 100));
    FedEngine feed =
        new FedEngine(inputs.config(), Nanos.of(Instant.parse("2024-03-05T13:00:00Z")));

    // New York opens at 14:30, and the feed may be delayed by half an hour.
    assertThat(feed.send(inputs).settle().pass(Duration.ofMinutes(119)).state("fund"))
        .isEqualTo(LimitState.OK);
    assertThat(feed.pass(Duration.ofMinutes(3)).statuses.get("fund").doubts())
        .contains(Doubt.FEED_SILENT);
  }

  @Test
  void aTickAFewMinutesAheadOfABusyDelayedFeedDoesNotPinItsPrice() {
    FedEngine feed = start();
    long delay = 15 * Nanos.MINUTE;
    feed.pass(Duration.ofMinutes(20));
    for (int step = 0; step < 100; step++) {
      feed.quote(feed.now() - delay, "A", 100);
      feed.pass(Duration.ofSeconds(2));
    }
    feed.quote(feed.now() - delay + 10 * Nanos.MINUTE, "A", 100);
    feed.settle().quote(feed.now() - delay, "A", 95);

    assertThat(feed.settle().portfolios.get("fund").get(Measure.GROSS_EXPOSURE))
        .isCloseTo(2_950_000, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0, 58", "0, 10", "15, 58", "15, 10"})
  void oneTickAheadOfTheFeedRaisesNoAlertWhenTheFeedPauses(long delay, long lead) {
    FedEngine feed = start();
    feed.pass(Duration.ofMinutes(delay));
    Runnable trueTicks =
        () -> {
          for (int step = 0; step < 100; step++) {
            FedEngine.SYMBOLS.forEach(s -> feed.quote(feed.now() - delay * Nanos.MINUTE, s, 100));
            feed.pass(Duration.ofSeconds(2));
          }
        };
    trueTicks.run();
    feed.alerts.clear();
    feed.quote(feed.now() + (lead - delay) * Nanos.MINUTE, "A", 100);
    for (int pause = 0; pause < 15; pause++) {
      feed.settle();
    }
    trueTicks.run();
    assertThat(feed.alerts).isEmpty();

    feed.pass(Duration.ofSeconds(5)).pass(Duration.ofMinutes(7)).settle();
    assertThat(feed.alerts)
        .extracting(LiquidityAlert::kind, LiquidityAlert::active)
        .containsExactly(tuple(AlertKind.FEED_SILENT, true));
  }

  @Test
  void oneMarketIsSilentWhileAnotherTicks() {
    FedEngine feed = start();
    sending(Kind.INSTRUMENTS, "symbol", "Z", "calendar", "XLON").accept(feed);
    feed.quote(feed.now(), "Z", 100);
    for (int i = 0; i < 21; i++) {
      tick(feed);
    }
    assertThat(feed.statuses.get("other").doubts()).containsExactly(Doubt.FEED_SILENT);
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void aSlowFeedIsAllowedTwentyOfItsUsualGaps() {
    FedEngine feed = start();
    for (int i = 0; i < 100; i++) {
      feed.pass(Duration.ofSeconds(20));
      FedEngine.SYMBOLS.forEach(symbol -> feed.quote(feed.now(), symbol, 100));
    }
    assertThat(feed.pass(Duration.ofMinutes(6)).state("fund")).isEqualTo(LimitState.OK);
    assertThat(feed.pass(Duration.ofMinutes(1)).state("fund")).isEqualTo(LimitState.UNKNOWN);
  }

  @Test
  void pricesGrowOldByTheWallClockWhenNothingComes() {
    Inputs inputs = FedEngine.book(new Inputs()).limit("L", "fund", "oamlr", 1e9);
    FedEngine feed = new FedEngine(inputs.config(), START).send(inputs).settle();
    assertThat(feed.pass(Duration.ofDays(6)).restart().state("L")).isEqualTo(LimitState.OK);
    assertThat(feed.pass(Duration.ofHours(25)).statuses.get("L").doubts())
        .containsExactly(Doubt.OLD_PRICE);
  }

  @Test
  void aProducerWhoseClockRunsAheadIsBelieved() {
    FedEngine feed = start();
    feed.quote(feed.now() + 30 * Nanos.SECOND, "A", 101);
    assertThat(price(feed.settle())).isEqualTo(100);
    assertThat(price(feed.pass(Duration.ofSeconds(25)).settle())).isCloseTo(101, within(1e-9));
    for (double mid : List.of(102.0, 103.0)) {
      feed.quote(feed.now() + 30 * Nanos.SECOND, "A", mid);
      feed.settle();
    }
    assertThat(price(feed)).isCloseTo(103, within(1e-9));
  }

  private static double price(FedEngine feed) {
    return feed.portfolios.get("fund").positions().get(0).get(Measure.PRICE);
  }

  @Test
  void aBreachThatDoesNotRestOnALonePrintOpensAllTheSame() {
    FedEngine feed = start();
    feed.quote(feed.now(), "B", 1_000);
    assertThat(feed.settle().state("fund")).isEqualTo(LimitState.UNKNOWN);
    fill("F", 2e7).accept(feed);
    assertThat(feed.incidents()).containsExactly("fund BREACH");
  }

  @Test
  void aLonePrintOfAnExchangeRateOpensNoIncident() {
    FedEngine feed = start();
    bar("EURUSD", "2024-03-01", 1)
        .andThen(sending(Kind.INSTRUMENTS, "symbol", "A", "currency", "EUR"))
        .accept(feed);
    feed.quote(feed.now(), "EURUSD", 1e4);
    assertThat(feed.settle().statuses.get("fund").utilisation()).isGreaterThan(1);
    assertThat(feed.incidents()).isEmpty();
  }

  @Test
  void aDismissalEndsARejectThatHasBeenAndNoneThatIsToCome() {
    FedEngine feed = start();
    fill("F", "lots").andThen(dismissing(Doubt.REJECTED_INPUT)).accept(feed);
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);
    fill("G", "lots").andThen(fill("H", 1)).accept(feed);
    assertThat(feed.state("fund")).isEqualTo(LimitState.UNKNOWN);
    holding("A", 10_000).accept(feed);
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void aDismissalThatIsSentAgainIsAuditedOnce() {
    FedEngine feed = start();
    Consumer<FedEngine> dismissal =
        sending(Kind.DISMISSALS, "ts", feed.time(), "flag", "REJECTED_INPUT", "changedBy", "desk");
    dismissal.accept(feed);
    dismissal.accept(feed.settle().restart());

    assertThat(feed.settle().audit)
        .filteredOn(entry -> entry.action() == AuditEntry.Action.DOUBT_DISMISSED)
        .hasSize(1);
  }

  @Test
  void aLoadThatNeverEndsCanBeDismissed() {
    FedEngine feed = start();
    feed.mark(
        new LoadMarker(
            "L1",
            new LoadMarker.Plan("monday", Map.of(Kind.POSITIONS, 1), Set.of(BOOK)),
            0,
            LoadStep.NONE));
    assertThat(feed.settle().statuses.get("fund").doubts()).containsExactly(Doubt.LOAD_INCOMPLETE);
    dismissing(Doubt.LOAD_INCOMPLETE).accept(feed);
    assertThat(feed.restart().settle().state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void oneBadEventInARecordOfAFeedPutsTheBookOfEachInDoubt() {
    Config config =
        new Inputs(
                Map.of(
                    "LOWTIDE_FEEDS", "[{topic: oms, kind: fills, fields: {portfolio: account}}]"))
            .config();
    String record =
        "[{'ts':5,'id':'F','account':'a','symbol':'A','quantity':1},{'id':'G','account':'b','quantity':'x'}]";

    assertThat(
            new InputDecoder(config)
                .feedRemains(
                    "oms",
                    null,
                    record.replace('\'', '"').getBytes(StandardCharsets.UTF_8),
                    0,
                    "bad",
                    START)
                .rejections())
        .extracting(Rejection::book, Rejection::fillId, Rejection::symbol)
        .containsExactly(tuple("a", "F", "A"), tuple("b", "G", null));
  }

  @Test
  void aDamagedRepeatOfAnAcceptedFillIsNoDoubt() {
    FedEngine feed = start();
    fill("F", 1).andThen(fill("F", "1 sh")).accept(feed);
    assertThat(feed.events).allMatch(event -> !event.flags().contains(Flag.REJECTED_INPUT));
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void aFloodOfRejectsStaysADoubtAfterTheFirstHundredAreMended() {
    FedEngine feed = start();
    Inputs bad = new Inputs();
    Inputs mended = new Inputs();
    for (int i = 0; i < 150; i++) {
      bad.add(
          Kind.FILLS,
          "ts",
          feed.time(),
          "id",
          "F" + i,
          "portfolio",
          BOOK,
          "symbol",
          "A",
          "quantity",
          "x");
      mended.fill(feed.time(), "F" + i % 100, 0, BOOK, "A", 1);
    }
    assertThat(feed.send(bad).send(mended).settle().state("fund")).isEqualTo(LimitState.UNKNOWN);
    dismissing(Doubt.REJECTED_INPUT).accept(feed);
    assertThat(feed.state("fund")).isEqualTo(LimitState.OK);
  }

  @Test
  void aLimitOnASymbolThatNobodyHasHeardOfIsUnknownUntilItHasAPrice() {
    FedEngine feed = start();
    feed.send(new Inputs().limit("typo", "fund", "marketValue", 1, "symbol", "Q")).settle();
    assertThat(feed.statuses.get("typo").doubts()).containsExactly(Doubt.UNKNOWN_SYMBOL);
    bar("Q", "2024-03-01", 1).accept(feed);
    assertThat(feed.state("typo")).isEqualTo(LimitState.OK);
  }

  @Test
  void theShapeOfEarlierDaysOutlivesARestartInMidDay() {
    FedEngine feed = start();
    feed.add(new Input.OfTick(new Quote(START + Nanos.MINUTE, "A", 99.8, 100.2)));
    feed.pass(Duration.ofMinutes(1)).pass(Duration.ofHours(1)).restart();
    feed.quote(feed.now(), "A", 100);
    feed.pass(Duration.ofHours(23));
    feed.add(new Input.OfTick(new Quote(feed.now(), "A", 99.7, 100.3)));
    feed.settle().restart().settle();

    // Yesterday these five minutes had 25 bp, and the whole day 20.
    assertThat(feed.portfolios.get("fund").positions().get(0).get(Measure.SPREAD))
        .isCloseTo(0.006 / 1.25, within(1e-8));
  }
}
