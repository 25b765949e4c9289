package io.lowtide.faults;

import static io.lowtide.faults.SimulatedDays.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a fund sends in the ordinary way about a time of which its book has forgotten a part. */
class LateRecordsTest {
  private static final String DOUBT = "REJECTED_INPUT";

  private final SimulatedDays days = new SimulatedDays(1);

  private static Inputs fill(int day, String id, int version, double quantity) {
    return new Inputs().fill(at(day, 10), id, version, "daily", "A", quantity);
  }

  private static Inputs whole(Inputs rows, int day, String... symbols) {
    return rows.add(
        Kind.POSITIONS, "ts", at(day, 9), "portfolio", "book", "only", List.of(symbols));
  }

  /** A ledger forgets nothing from the last day of its own records. */
  private void tradeUntilForgotten() {
    days.pass(3);
    days.send(new Inputs().position(days.now(), "book", "MARKET", 1));
    days.pass(1);
  }

  /** Each row has the time of its last trade. C is closed on day 2, and forgotten by day 6. */
  private void holdTwoAndForgetAThird() {
    days.send(
        whole(
            new Inputs()
                .position(at(0, 9), "book", "A", 100)
                .position(at(0, 9), "book", "B", 200)
                .position(at(0, 9), "book", "C", 300),
            0,
            "A",
            "B",
            "C"));
    days.pass(2);
    days.send(new Inputs().position(at(1, 9), "book", "B", 250).position(at(2, 9), "book", "C", 0));
    tradeUntilForgotten();
    assertThat(days.cluster.storedKeys()).doesNotContain("balance\0book\0C\0");
  }

  @Test
  void aWholeBookWithItsOldTimeClosesWhatItNoLongerLists() {
    holdTwoAndForgetAThird();
    days.send(whole(new Inputs(), 0, "B"));
    assertThat(days.quantity("book", "A")).isZero();
    assertThat(days.quantity("book", "B")).isEqualTo(250);
  }

  @Test
  void aWholeBookWhoseOldestRowHasGoneAndACorrectedRowAreNoCauseForDoubt() {
    holdTwoAndForgetAThird();
    days.send(whole(new Inputs().position(at(1, 9), "book", "B", 260), 1, "B"));
    assertThat(days.flags("book")).doesNotContain(DOUBT);
    assertThat(days.quantity("book", "A")).isZero();
    assertThat(days.quantity("book", "B")).isEqualTo(260);
  }

  @Test
  void positionRecordsThatAreAllSentAgainLeaveNoDoubt() {
    holdTwoAndForgetAThird();
    days.send(new Inputs().position(at(0, 9), "book", "C", 300).position(at(2, 9), "book", "C", 0));
    assertThat(days.flags("book")).doesNotContain(DOUBT);
    assertThat(days.quantity("book", "C")).isZero();
  }

  @Test
  void anOpeningPositionIsCorrectedUnderForgottenFillsButNoRecordGoesAmongThem() {
    days.send(fill(0, "F1", 0, 100).position(at(0, 9), "daily", "A", 1));
    days.pass(1);
    days.send(fill(1, "F2", 0, 20));
    days.pass(4);
    days.send(new Inputs().position(at(0, 9), "daily", "A", 2));
    assertThat(days.quantity("daily", "A")).isEqualTo(122);
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    days.send(
        new Inputs()
            .position(at(0, 11), "daily", "A", 102)
            .add(Kind.POSITIONS, "ts", at(0, 11), "portfolio", "daily", "only", List.of("MARKET")));
    assertThat(days.quantity("daily", "A")).isEqualTo(122);
    assertThat(days.cluster.auditor.rejects()).isEqualTo(2);
  }

  @Test
  void aCorrectionOfAForgottenFillIsInDoubtThoughVersionsBeginAtOne() {
    days.send(new Inputs().fill(at(0, 10), "F1", 1, "book", "A", 100));
    tradeUntilForgotten();
    days.send(new Inputs().fill(days.now(), "F2", 1, "book", "A", 5));
    assertThat(days.flags("book")).doesNotContain(DOUBT);
    days.send(new Inputs().fill(days.now(), "F1", 2, "book", "A", 90));
    assertThat(days.flags("book")).contains(DOUBT);
  }

  @Test
  void versionsThatAreTimesShowNoCorrection() {
    days.send(new Inputs().fill(at(0, 10), "F1", 1_704_103_200, "book", "A", 100));
    tradeUntilForgotten();
    days.send(new Inputs().fill(days.now(), "F2", 1_704_448_800, "book", "A", 5));
    assertThat(days.flags("book")).doesNotContain(DOUBT);
  }

  @ParameterizedTest(name = "the correction comes first: {0}")
  @ValueSource(booleans = {false, true})
  void anOriginalNeverCountsAgainAfterACorrectionThatIsDatedBeforeIt(boolean correctionFirst) {
    days.pass(2);
    Inputs original = fill(2, "F1", 0, 100);
    Inputs correction = fill(0, "F1", 1, 90);
    days.send(correctionFirst ? correction : original);
    days.send(correctionFirst ? original : correction);
    days.pass(2);
    days.send(original);
    assertThat(days.quantity("daily", "A")).isEqualTo(90);
    assertThat(days.flags("daily")).doesNotContain(DOUBT);
    days.pass(2);
    assertThat(days.cluster.storedKeys()).noneMatch(key -> key.contains("F1"));
    days.send(original);
    assertThat(days.quantity("daily", "A")).isEqualTo(90);
  }

  @Test
  void nothingIsForgottenWhileOlderFillsMayWaitInABacklog() {
    days.cluster.setBehind(true);
    days.pass(1);
    days.send(fill(1, "F2", 0, 20));
    days.pass(4);
    days.send(fill(0, "F1", 0, 100));
    assertThat(days.quantity("daily", "A")).isEqualTo(120);
    days.cluster.setBehind(false);
    days.pass(1);
    assertThat(days.cluster.storedKeys()).noneMatch(key -> key.contains("F1"));
  }

  @Test
  void aParentWhoseBooksOffsetEachOtherIsNotEmpty() {
    days.send(
        new Inputs()
            .position(at(0, 9), "fund/long", "MARKET", 10)
            .position(at(0, 9), "fund/short", "MARKET", -10)
            .position(at(0, 9), "fund/short", "SOLD", 0));
    days.pass(5);
    days.send(new Inputs().position(days.now(), "fund/short", "MARKET", -4));
    assertThat(days.quantity("fund", "MARKET")).isEqualTo(6);
  }
}
