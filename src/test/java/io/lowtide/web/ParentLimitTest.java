package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Inputs;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.records.output.Output;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What binds a desk from beyond it. The book holds 70,000 and the fund 80,000, so the fund's limit
 * leaves room for 100 shares, and the book's for 300.
 */
class ParentLimitTest {
  @AutoClose
  private final FundServer fund =
      new FundServer(
          Map.of(
              "LOWTIDE_ACCESS_PROXY",
              "{header: X-User, from: [127.0.0.1], users: {trader: {change: [fund/book]}, head: {change: [fund]}}}"));

  private final Client trader = fund.client.with("X-User", "trader");
  private final Client head = fund.client.with("X-User", "head");

  @BeforeEach
  void setLimits() {
    fund.send(
        new Inputs()
            .limit("book-cap", "fund/book", "grossExposure", 100_000)
            .limit("hidden", "fund", "grossExposure", 90_000));
  }

  private static String order(String book, String symbol, int quantity, String more) {
    return "{'portfolio': '%s', 'trades': [{'symbol': '%s', 'quantity': %d}]%s}"
        .formatted(book, symbol, quantity, more);
  }

  @Test
  void aParentsLimitBlocksAnOrderWithoutItsNameOrFigures() {
    for (String route : List.of("pre-trade", "what-if")) {
      JsonNode answer = trader.post(route, order("fund/book", "A", 150, "")).json();

      assertThat(answer.path("decision").asText()).isEqualTo("BLOCK");
      assertThat(answer.path("reason").asText()).isEqualTo("a limit above your portfolios decides");
      assertThat(answer.path("limits").findValuesAsText("limit")).containsExactly("book-cap");
      assertThat(answer.toString()).doesNotContain("hidden", "90000", "95000", "\"fund\"");
    }
    assertThat(fund.server.answers.toString()).as("kept for the auditors").contains("hidden");
  }

  @Test
  void roomThatAParentsLimitSetsIsWithheld() {
    String route = "headroom?portfolio=fund/book&symbol=A";

    assertThat(head.get(route).json().at("/buy/quantity").asDouble()).isBetween(99.0, 100.0);
    assertThat(trader.get(route).json().get("buy").toString().replace('"', '\''))
        .isEqualTo(
            "{'quantity':null,'unlimited':false,'limit':null,'portfolio':null,'slice':null,'withheld':true}");
  }

  @Test
  void anotherDesksReservationStillCountsWhenItsIdIsNamed() {
    String id = ", 'orderId': 'theirs'";
    String reserve = id + ", 'reserveFor': '5m'";
    head.post("pre-trade", order("fund/other", "C", 80, reserve)).json();

    JsonNode answer = trader.post("pre-trade", order("fund/book", "A", 50, id)).json();

    assertThat(answer.path("decision").asText()).isEqualTo("BLOCK");
    assertThat(trader.post("pre-trade", order("fund/book", "A", 1, reserve)).error())
        .startsWith("orderId \"theirs\" is already in use");
  }

  @Test
  void aLoadThatADeskWaitsForIsShownWithoutItsName() {
    OpenDoubt load = new OpenDoubt(Doubt.LOAD_INCOMPLETE, null, null, 1, "hidden: 5 of 9 records");
    DashboardRecord doubts =
        DashboardRecord.Doubts.of(
            0, List.of(load.blinding(List.of("fund|hidden", "fund/book|book-cap"))));
    fund.server.view.accept(Output.DESK_VIEW, doubts.key(), doubts.toJson());

    assertThat(trader.get("doubts").body())
        .contains("LOAD_INCOMPLETE", "book-cap")
        .doesNotContain("hidden");
  }

  @Test
  void aNameThatTheProxysUsersLackMayReadNothing() {
    assertThat(fund.client.with("X-User", "visitor").get("risk").error())
        .isEqualTo("visitor has no right to read");
  }
}
