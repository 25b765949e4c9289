package io.lowtide.faults;

import static io.lowtide.faults.SimulatedDays.at;
import static io.lowtide.faults.SimulatedDays.date;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.analysis.OfflineEngine;
import io.lowtide.analysis.Report;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OldRecordsTest {
  private static final String DOUBT = "REJECTED_INPUT";

  private final SimulatedDays days = new SimulatedDays(1);

  private static Inputs fill(int day, String id, int version, double quantity) {
    return new Inputs().fill(at(day, 10), id, version, "daily", "A", quantity);
  }

  /** Fills of 100 on day 0 and of 20 on day 1, which have been forgotten by day 5. */
  private void buyAndForget() {
    days.send(fill(0, "F1", 0, 100));
    days.pass(1);
    days.send(fill(1, "F2", 0, 20));
    days.pass(4);
    days.cluster.crashAll();
  }

  @Test
  void aForgottenFillThatComesAgainIsRefusedAndItsBookIsInDoubtUntilAPositionRecord() {
    buyAndForget();
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    days.send(fill(0, "F1", 0, 100));
    assertThat(days.quantity("daily", "A")).isEqualTo(120);
    assertThat(days.flags("daily")).contains(DOUBT);
    assertThat(days.cluster.auditor.rejects()).isEqualTo(1);

    days.send(new Inputs().position(days.now(), "daily", "A", 120));
    days.send(fill(1, "F2", 0, 20));
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    days.assertFiguresOfReport();
  }

  @Test
  void aLateFillOrPositionRecordFromAfterTheForgottenTimeStillCounts() {
    buyAndForget();
    days.send(fill(2, "F3", 0, 3));
    days.send(fill(2, "F3", 0, 3).fill(at(4, 10), "F4", 0, "daily", "A", 4));
    assertThat(days.quantity("daily", "A")).isEqualTo(127);
    days.send(new Inputs().position(at(3, 10), "daily", "A", 50));
    assertThat(days.quantity("daily", "A")).isEqualTo(54);
    days.assertFiguresOfReport();
  }

  @Test
  void aPositionRecordFromAmongForgottenFillsIsRefused() {
    buyAndForget();
    days.send(new Inputs().position(at(0, 11), "daily", "A", 100));
    assertThat(days.quantity("daily", "A")).isEqualTo(120);
    assertThat(days.flags("daily")).contains(DOUBT);
  }

  @Test
  void aNewlyDatedCorrectionOfAnUnknownFillIsInDoubtUntilThatFillComes() {
    buyAndForget();
    days.send(fill(5, "F9", 1, 7));
    assertThat(days.flags("daily")).contains(DOUBT);
    days.send(fill(5, "F9", 0, 70));
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    assertThat(days.quantity("daily", "A")).isEqualTo(127);
    days.send(fill(5, "F1", 1, 0));
    assertThat(days.flags("daily")).contains(DOUBT);
  }

  @Test
  void aCorrectionWithAnIdOfItsOwnCountsOnceThoughItsCancellationOutlivesIt() {
    days.send(fill(0, "F1", 0, 100));
    days.pass(2);
    Inputs correction =
        new Inputs()
            .add(
                Kind.FILLS,
                "ts",
                days.now(),
                "id",
                "F2",
                "replaces",
                "F1",
                "portfolio",
                "daily",
                "symbol",
                "A",
                "quantity",
                90);
    days.send(correction);
    days.pass(2);
    days.send(correction);
    assertThat(days.quantity("daily", "A")).isEqualTo(90);
  }

  @Test
  void aSplitAfterForgottenFillsCountsAndOneAmongThemIsADoubt() {
    buyAndForget();
    days.send(
        fill(4, "F3", 0, 1)
            .add(Kind.ACTIONS, "symbol", "A", "date", date(3).toString(), "ratio", 2));
    assertThat(days.quantity("daily", "A")).isEqualTo(241);
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    days.send(
        new Inputs().add(Kind.ACTIONS, "symbol", "A", "date", date(1).toString(), "ratio", 3));
    assertThat(days.flags("daily")).contains(DOUBT);
  }

  @Test
  void anOldPositionRecordReopensNoForgottenHoldingEvenOnceItIsBoughtAgain() {
    Inputs opening =
        new Inputs()
            .position(at(0, 9), "daily", "A", 100)
            .add(Kind.POSITIONS, "ts", at(0, 9), "portfolio", "daily", "only", List.of("A"));
    days.send(opening);
    days.send(fill(0, "F1", 0, -100));
    days.pass(4);
    days.send(opening);
    assertThat(days.quantity("daily", "A")).isZero();
    assertThat(days.cluster.auditor.rejects()).isEqualTo(1);
    days.send(fill(4, "F2", 0, 5));
    days.send(opening);
    assertThat(days.quantity("daily", "A")).isEqualTo(5);
  }

  @Test
  void anEmptyPortfolioGoesUnlessALimitNamesItOrABookBelowIt() {
    Inputs inputs =
        new Inputs()
            .limit("all", "**", "grossExposure", 1e6)
            .limit("own", "kept/book", "grossExposure", 1e6);
    for (String book : List.of("gone/book", "kept/book")) {
      inputs.position(at(0, 9), book, "MARKET", 10).position(at(0, 10), book, "MARKET", 0);
    }
    days.send(inputs);
    days.pass(4);
    days.cluster.crashAll();
    days.pass(1);
    assertThat(days.cluster.auditor.published())
        .extracting(portfolio -> portfolio.get("portfolio").asText())
        .containsExactly("daily", "kept", "kept/book");
    assertThat(days.cluster.auditor.stateOf("own")).isEqualTo("OK");

    days.send(new Inputs().fill(days.now(), "F", 0, "gone/book", "MARKET", 1e5));
    assertThat(days.cluster.auditor.incidents()).hasSize(2);
    days.cluster.auditor.assertNothingRepeated();
    days.assertFiguresOfReport();
  }

  @Test
  void filesAreNeverForgottenHoweverManyDaysTheyCover() {
    Inputs files =
        new Inputs().quote(at(0, 9), "IDLE", 1, 1).position(at(0, 9), "empty", "MARKET", 0);
    for (int day = 0; day < 40; day++) {
      files.quote(at(day, 10), "MARKET", 1, 1).quote(at(day, 11), "MARKET", 1, 1);
    }
    OfflineEngine engine = Report.engineAt(files.dataSet(), files.config().settings(), Nanos.NEVER);
    engine.settle(engine.marketTime());
    assertThat(engine.markets()).containsKey("IDLE");
    assertThat(engine.portfolios().get("empty")).isNotNull();
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void afterWeeksOfTradesRepeatsAndFaultsTheFiguresAreTheReports(long seed) {
    Random random = new Random(seed);
    SimulatedDays weeks =
        new SimulatedDays(seed, "LOWTIDE_PORTFOLIOS_FUND_NETTING", "" + (seed % 2 == 0));
    List<String> books = List.of("fund/a", "fund/b", "fund/c");
    Inputs yesterday = new Inputs();
    for (int day = 0; day < 12; day++) {
      Inputs today = new Inputs();
      for (String book : books) {
        String brief = "B" + day + book.charAt(5);
        today.quote(weeks.now(), brief, 10, 10);
        today
            .fill(at(day, 8), "buy" + day, 0, book, brief, 5)
            .fill(at(day, 9), "sell" + day, 0, book, brief, -5);
        today.fill(at(day, 9), "more" + day, 0, book, "MARKET", random.nextInt(-9, 20) + 0.1);
        if (day > 0 && random.nextBoolean()) {
          today.fill(at(day - 1, 9), "more" + (day - 1), 1, book, "MARKET", random.nextInt(9));
        }
      }
      if (random.nextInt(4) == 0) {
        today.position(at(day, 7), "fund/a", "MARKET", random.nextInt(100));
        today.add(
            Kind.POSITIONS, "ts", at(day, 7), "portfolio", "fund/a", "only", List.of("MARKET"));
      }
      weeks.send(today);
      yesterday.lines().removeIf(line -> line.kind() != Kind.FILLS);
      weeks.send(yesterday);
      yesterday = today;
      weeks.pass(1);
    }
    assertThat(weeks.cluster.symbols()).hasSize(1 + 2 * books.size());
    weeks.assertFiguresOfReport();
  }
}
