package io.lowtide.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.EventChains;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prices are a flat 100, so exposures can be checked by eye. */
class LimitKindsTest {
  private static final String LIMITS =
      "id,portfolio,symbol,measure,threshold,thresholdUnit,validFrom,validTo,removed";

  @TempDir Path path;
  private BookFolder folder;

  @BeforeEach
  void threeBooks() {
    folder =
        new BookFolder(path)
            .bars("A", BookFolder.flat(3), 1000, 0.01)
            .bars("B", BookFolder.flat(3), 1000, 0.01)
            .write(
                "positions.csv",
                "ts,portfolio,symbol,quantity",
                "2020-01-05T00:00:00Z,fund/x,A,30",
                "2020-01-05T00:00:00Z,fund/x,B,-10",
                "2020-01-05T00:00:00Z,fund/y/deep,A,5");
  }

  private List<String> limits(String... rows) {
    return folder
        .rows("limits.csv", LIMITS, rows)
        .json("report")
        .get("limits")
        .valueStream()
        .map(
            limit ->
                "%s %s %s/%s"
                    .formatted(
                        limit.get("portfolio").asText(),
                        limit.get("state").asText(),
                        limit.get("value").asInt(),
                        limit.get("threshold").asInt()))
        .toList();
  }

  @Test
  void aStarCapsEachPortfolioOfOneLevel() {
    assertThat(limits("each,fund/*,,grossExposure,1000,,,,"))
        .containsExactly("fund/x BREACH 4000/1000", "fund/y OK 500/1000");
  }

  @Test
  void checkAndReportWarnOnlyOfAPatternThatMatchesNothing() {
    folder.rows(
        "limits.csv",
        LIMITS,
        "each,fund/*,,oamlr,1,,,,",
        "slip,fnud/*,,oamlr,1,,,,",
        "gone,,,,,,,,true");
    assertThat(folder.run("check").out().lines().filter(line -> line.contains("the limit")))
        .singleElement()
        .asString()
        .contains("slip");
    assertThat(folder.run("report").err())
        .contains("slip is on fnud/*")
        .doesNotContain("each", "gone");
  }

  @Test
  void checkAndReportWarnOfAMisspeltSymbolOrBook() {
    folder.rows(
        "limits.csv",
        LIMITS,
        "held,fund/x,A,quantity,1,,,,",
        "slip,fund/x,AA,quantity,1,,,,",
        "book,fund/z,,oamlr,1,,,,");

    for (String said : List.of(folder.run("check").out(), folder.run("report").err())) {
      assertThat(said.lines().filter(line -> line.contains("the limit")))
          .containsExactly(
              "Note: the limit slip is on AA, which no portfolio holds",
              "Note: the limit book is on fund/z, which matches no portfolio");
    }
  }

  @Test
  void twoStarsReachEveryDepth() {
    assertThat(limits("each,fund/**,,grossExposure,9000,,,,"))
        .containsExactly("fund/x OK 4000/9000", "fund/y OK 500/9000", "fund/y/deep OK 500/9000");
  }

  @Test
  void aPercentageFollowsGrossExposure() {
    assertThat(limits("share,fund/x,A,marketValue,70,percentOfGross,,,"))
        .containsExactly("fund/x BREACH 3000/2800");
  }

  @Test
  void aBookThatHasSoldEverythingIsWithinItsPercentage() {
    folder.write(
        "fills.csv", "ts,id,portfolio,symbol,quantity", "2020-01-06T00:00:00Z,1,fund/y/deep,A,-5");
    assertThat(limits("share,fund/y,,oamlr,5,percentOfGross,,,")).containsExactly("fund/y OK 0/0");
  }

  @Test
  void removingARaiseLeavesTheStandingLimit() {
    assertThat(
            limits(
                "cap,fund/x,,grossExposure,1000,,,,",
                "cap,fund/x,,grossExposure,5000,,2020-01-01,2100-01-01,",
                "cap,,,,,,2020-01-01,2100-01-01,true"))
        .containsExactly("fund/x BREACH 4000/1000");
  }

  @Test
  void aPercentageOfSomethingThatIsNotMoneyIsRefused() {
    Cli report =
        folder
            .rows("limits.csv", LIMITS, "days,fund,,maxLiquidationDays,5,percentOfGross,,,")
            .run("report");
    assertThat(report.status()).isEqualTo(2);
    assertThat(report.err()).contains("limits.csv:2", "thresholdUnit", "maxLiquidationDays");
  }

  @Test
  void aNewBookComesUnderItsPatternAtOnceAndItsIncidentKeepsItsPeak() {
    folder
        .rows("limits.csv", LIMITS, "each,fund/*,,grossExposure,10000,,,,")
        .write(
            "fills.csv",
            "ts,id,portfolio,symbol,quantity",
            "2020-01-06T10:00:00Z,1,fund/new,A,110",
            "2020-01-06T11:00:00Z,2,fund/new,A,40",
            "2020-01-06T12:00:00Z,3,fund/new,A,-30",
            "2020-01-06T13:00:00Z,4,fund/new,A,-100");
    List<JsonNode> events = folder.run("replay", "--format", "json").jsonLines();

    EventChains.assertUnbroken(events);
    assertThat(events)
        .filteredOn(event -> event.get("portfolio").asText().equals("fund/new"))
        .extracting(
            event -> event.get("ts").asText(),
            event -> event.get("state").asText(),
            event -> event.get("peakUtilisation").asDouble())
        .containsExactly(
            tuple("2020-01-06T10:00:00Z", "BREACH", 1.1), tuple("2020-01-06T13:00:00Z", "OK", 1.5));
  }
}
