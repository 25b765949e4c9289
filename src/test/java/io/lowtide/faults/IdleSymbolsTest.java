package io.lowtide.faults;

import static io.lowtide.faults.SimulatedDays.at;
import static io.lowtide.faults.SimulatedDays.date;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadStep;
import java.util.List;
import org.junit.jupiter.api.Test;

class IdleSymbolsTest {
  private static final String CALL = "UND   241220C00100000";

  private static Inputs quotes(String time, String... symbols) {
    Inputs inputs = new Inputs();
    List.of(symbols).forEach(symbol -> inputs.quote(time, symbol, 10, 10));
    return inputs;
  }

  /** Priced in euros, ten to the contract, with a split and a month of bars. */
  private static Inputs contract() {
    Inputs inputs =
        new Inputs()
            .add(Kind.INSTRUMENTS, "symbol", "LOT", "currency", "EUR", "multiplier", 10)
            .add(Kind.ACTIONS, "symbol", "LOT", "date", date(-40).toString(), "ratio", 2);
    for (int back = 1; back <= 30; back++) {
      inputs.bar(date(-back), "LOT", 10 + back % 3 * 0.1, "volume", 1e5, "spread", 0.001);
    }
    return inputs;
  }

  @Test
  void anIdleSymbolGoesAfterItsDaysAndIsUnknownWhenBoughtUntilItTicks() {
    SimulatedDays days = new SimulatedDays(1);
    days.send(quotes(days.now(), "IDLE"));
    days.pass(2);
    assertThat(days.cluster.symbols()).contains("IDLE");
    days.pass(1);
    days.cluster.crashAll();
    assertThat(days.cluster.symbols()).containsExactly("MARKET");

    days.send(
        new Inputs()
            .fill(days.now(), "F", 0, "book", "IDLE", 3)
            .limit("cap", "book", "grossExposure", 1e6));
    assertThat(days.flags("book")).contains("NO_PRICE");
    assertThat(days.cluster.auditor.stateOf("cap")).isEqualTo("UNKNOWN");
    days.send(quotes(days.now(), "IDLE"));
    assertThat(days.cluster.auditor.grossExposureOf("book")).isEqualTo(30);
    assertThat(days.cluster.auditor.stateOf("cap")).isEqualTo("OK");
  }

  @Test
  void whatIsHeldOrLeanedOnStaysHoweverIdleAndCrowded() {
    SimulatedDays days =
        new SimulatedDays(2, "LOWTIDE_ENGINE_MAX_SYMBOLS", "1", "LOWTIDE_MODEL_BENCHMARK", "INDEX");
    days.send(
        new Inputs()
            .add(
                Kind.INSTRUMENTS,
                "symbol",
                "PUT",
                "type",
                "option",
                "underlying",
                "SAP",
                "currency",
                "EUR",
                "strike",
                10,
                "right",
                "put",
                "expiry",
                "2024-12-20",
                "multiplier",
                100,
                "volatilityIndex",
                "VIX",
                "impliedVolatility",
                0.3)
            .add(
                Kind.INSTRUMENTS,
                "symbol",
                "BOND",
                "type",
                "bond",
                "coupon",
                0.04,
                "frequency",
                1,
                "maturity",
                "2030-01-01",
                "yieldFactor",
                "Y10")
            .position(days.now(), "book", "PUT", 1)
            .position(days.now(), "book", "BOND", 1000)
            .position(days.now(), "book", CALL, 1)
            .limit("named", "daily", "marketValue", 1e6, "symbol", "NAMED"));
    String[] needed = {"SAP", "VIX", "Y10", "BOND", "UND", CALL, "EURUSD", "INDEX", "NAMED"};
    days.send(quotes(days.now(), needed));
    days.pass(5);
    assertThat(days.cluster.symbols()).contains(needed).contains("PUT");
    assertThat(days.cluster.auditor.stateOf("named")).isEqualTo("OK");
    days.assertFiguresOfReport();
  }

  @Test
  void aMisspeltSymbolInALimitStaysUnknownAfterARestart() {
    SimulatedDays days = new SimulatedDays(3);
    days.send(new Inputs().limit("named", "daily", "marketValue", 1e6, "symbol", "MRAKET"));
    days.cluster.crashAll();
    days.pass(1);
    assertThat(days.cluster.auditor.stateOf("named")).isEqualTo("UNKNOWN");
  }

  @Test
  void aRecordAndHistoryThatWereSetAsideValueALaterPurchase() {
    SimulatedDays days = new SimulatedDays(4, "LOWTIDE_ENGINE_MAX_SYMBOLS", "3");
    days.send(contract());
    days.send(quotes(days.now(), "LOT").trade(days.now(), "LOT", 10, 700));
    days.pass(3);
    days.cluster.crashAll();
    assertThat(days.cluster.symbols()).doesNotContain("LOT");

    days.send(
        new Inputs()
            .quote(days.now(), "EURUSD", 1.5, 1.5)
            .fill(days.now(), "F", 0, "book", "LOT", 2));
    assertThat(days.cluster.auditor.grossExposureOf("book")).isEqualTo(2 * 10 * 10 * 1.5);
    days.assertFiguresOfReport();
    days.cluster.crashAll();
    days.send(quotes(days.now(), "LOT"));
    days.assertFiguresOfReport();
  }

  @Test
  void recordsAndBarsPastTheLimitWaitOnDiskUntilTheSymbolIsBought() {
    SimulatedDays days = new SimulatedDays(5, "LOWTIDE_ENGINE_MAX_SYMBOLS", "3");
    Inputs many = new Inputs();
    for (int i = 0; i < 100; i++) {
      many.add(Kind.INSTRUMENTS, "symbol", "S" + i, "currency", "EUR", "multiplier", 5);
    }
    days.send(many);
    days.send(many.bar(date(-1), "S99", 4).bar(date(-2), "S99", 4.1));
    days.cluster.crashAll();
    assertThat(days.cluster.symbols()).hasSize(6).doesNotContain("S99");

    days.send(
        new Inputs().quote(days.now(), "EURUSD", 1.5, 1.5).position(days.now(), "book", "S99", 2));
    assertThat(days.cluster.auditor.grossExposureOf("book")).isEqualTo(2 * 5 * 4 * 1.5);
    days.assertFiguresOfReport();
  }

  @Test
  void withRoomToSpareOnlyARecordThatHasExpiredIsSetAside() {
    SimulatedDays days = new SimulatedDays(6);
    days.send(
        contract()
            .add(
                Kind.INSTRUMENTS,
                "symbol",
                "BILL",
                "type",
                "bond",
                "coupon",
                0,
                "maturity",
                date(0).toString()));
    days.pass(3);
    assertThat(days.cluster.symbols()).containsExactlyInAnyOrder("MARKET", "LOT");
  }

  @Test
  void misdatedTicksAndALeapInTimeMakeNothingOld() {
    SimulatedDays days = new SimulatedDays(7);
    days.send(quotes(days.now(), "IDLE"));
    days.pass(1);
    for (int day = 20; day < 25; day++) {
      days.send(quotes(at(day, 10), "STRAY" + day));
    }
    days.send(quotes(at(50, 10), "MARKET").quote(at(50, 11), "MARKET", 10, 10));
    assertThat(days.cluster.symbols()).contains("IDLE");
  }

  @Test
  void nothingIsForgottenWhileALoadMayYetBringAHolding() {
    SimulatedDays days = new SimulatedDays(8);
    days.send(quotes(days.now(), "IDLE"));
    SimulatedLoad load = new SimulatedLoad(days.cluster, "slow", "slow", null, Kind.POSITIONS);
    Inputs position = new Inputs().position(days.now(), "book", "IDLE", 3);
    load.send(LoadStep.OPENING, days.cluster.decode(position.lines().get(0)));
    days.pass(3);
    load.end();
    days.cluster.settle();
    assertThat(days.cluster.auditor.grossExposureOf("book")).isEqualTo(30);
  }

  @Test
  void nothingIsLeftOfAContractLongAfterItHasExpired() {
    SimulatedDays days = new SimulatedDays(9, "LOWTIDE_ENGINE_MAX_SYMBOLS", "6");
    Inputs feed = new Inputs();
    for (int i = 0; i < 30; i++) {
      String symbol = (i < 25 ? "EXPIRED" : "RUNNING") + i;
      feed.add(
          Kind.INSTRUMENTS,
          "symbol",
          symbol,
          "type",
          "option",
          "underlying",
          "MARKET",
          "strike",
          50,
          "right",
          "put",
          "expiry",
          date(i < 25 ? 1 : 100).toString(),
          "multiplier",
          100);
      feed.bar(date(-1), symbol, 2).quote(days.now(), symbol, 2, 2);
    }
    days.send(feed);
    days.pass(4);
    assertThat(days.cluster.storedKeys()).contains("instrument\0EXPIRED0\0");
    days.pass(3);
    days.cluster.crashAll();
    assertThat(days.cluster.storedKeys()).noneMatch(key -> key.contains("EXPIRED"));
    assertThat(days.cluster.symbols()).noneMatch(symbol -> symbol.contains("EXPIRED"));
    assertThat(days.cluster.storedKeys())
        .filteredOn(key -> key.startsWith("instrument\0"))
        .hasSize(5);
  }

  @Test
  void aSymbolThatIsNotToBeFollowedGoesOnceSoldThoughItStillTicks() {
    SimulatedDays days = new SimulatedDays(10, "LOWTIDE_ENGINE_FOLLOW", "[]");
    days.send(new Inputs().position(at(0, 9), "book", "SOLD", 3));
    days.send(quotes(days.now(), "SOLD").position(days.now(), "book", "SOLD", 0));
    assertThat(days.cluster.symbols()).contains("SOLD");
    for (int day = 0; day < 3; day++) {
      days.pass(1);
      days.send(quotes(days.now(), "SOLD"));
    }
    assertThat(days.cluster.symbols()).containsExactly("MARKET");
  }

  @Test
  void theTicksOfALoadValueItsHoldingsThoughNoSymbolIsToBeFollowed() {
    SimulatedDays days = new SimulatedDays(11, "LOWTIDE_ENGINE_FOLLOW", "[]");
    new SimulatedLoad(days.cluster, "day", "day", null, Kind.POSITIONS, Kind.QUOTES)
        .send(quotes(days.now(), "HELD").position(at(0, 9), "book", "HELD", 3))
        .end();
    days.cluster.settle();
    assertThat(days.cluster.auditor.grossExposureOf("book")).isEqualTo(30);
  }
}
