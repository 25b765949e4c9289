package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import io.lowtide.limits.LimitState;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.JsonTrees;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What all views share: tables, figures, dialogs and their messages. */
class DeskPageTest {
  private static final String LONG = "global_macro_emerging_markets_local_currency_".repeat(2);

  @AutoClose private final Chromium browser = new Chromium();
  private final Page page = browser.page;

  @Test
  void theFocusStaysWithItsLimitWhenRowsReorder() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("a", "fund", LimitState.OK, 70);
      server.limit("b", "fund", LimitState.OK, 50);
      server.limit("c", "fund", LimitState.OK, 30);
      browser.visit(server.client().address(), "limits");
      browser.see("tbody tr:nth-child(2) button", "Remove").focus();

      server.limit("b", "fund", LimitState.BREACH, 120);
      browser.see("tbody tr:first-child:focus-within", "120%");
      server.limit("b", "fund", LimitState.OK, 10);
      browser.see("tbody tr:last-child:focus-within", "10%");
      page.keyboard().press("Enter");

      assertThat(page.innerText("dialog h2")).isEqualTo("Remove b");
    }
  }

  @Test
  void aCommentWhoseReplyIsLostIsSaidToBeInDoubtAndTryingAgainAddsOne() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "fund", LimitState.BREACH, 120);
      browser.visit(server.client().address(), "incident?id=first");
      for (String act : List.of("Comment", "Acknowledge")) {
        browser.press(act);
        submitAndLoseTheReply("incidents/first/*", "comment", "Calling the trader");
        browser.submit();
        awaitNoDialog();
      }

      assertThat(server.written)
          .map(entry -> entry.get("action").asText())
          .containsExactly("INCIDENT_COMMENTED", "INCIDENT_ACKNOWLEDGED");
    }
  }

  @Test
  void aNavOrARemovalWhoseReplyIsLostIsNotRepeatedEither() {
    try (FundServer fund = new FundServer()) {
      fund.send(new Inputs().limit("cap", "fund/book", "grossExposure", 100_000));
      browser.visit(fund.client.address(), "portfolio?name=fund");
      browser.press("State NAV");
      submitAndLoseTheReply("navs", "nav", "120k");
      browser.submit();
      awaitNoDialog();
      assertThat(fund.server.written).filteredOn(record -> record.has("nav")).hasSize(1);

      browser.visit(fund.client.address(), "limits");
      browser.press("Remove");
      submitAndLoseTheReply("limits?id=*");
      browser.submit();
      browser.see("dialog .problem", "Your earlier try may have gone through");
      assertThat(fund.server.written).filteredOn(record -> record.has("removed")).hasSize(1);
    }
  }

  private void submitAndLoseTheReply(String path, String... fields) {
    page.route(
        "**/" + path,
        route -> {
          route.fetch();
          route.abort();
        },
        new Page.RouteOptions().setTimes(1));
    browser.submit(fields);
    browser.see("dialog .problem", "No answer came, so this may or may not have been done");
  }

  @Test
  void anIncidentShowsItsClassAndThatItIsOverdueAndIsGivenAnotherOwner() {
    try (TestServer server = new TestServer(Map.of("LOWTIDE_INCIDENTS_OWNERS_FUND", "risk-desk"))) {
      Instant published = Instant.now().minus(Duration.ofMinutes(42));
      server.view.accept(Output.AUDIT, "cap", Trail.opened("late", published).toJson());
      browser.visit(server.client().address(), "incident?id=late");
      assertThat(browser.see("article", "Owner").innerText())
          .contains("Market (passive)", "risk-desk", "12 min overdue");

      browser.press("Assign");
      browser.submit("owner", "trader");
      browser.see("article dd", "trader");
      browser.press("Acknowledge");
      browser.submit();
      browser.see("article", "Answered in 42 min");
    }
  }

  @Test
  void heldByListsEachShareOnceAndMarksTheTotalsAndASmallPriceKeepsItsDigits() {
    try (FundServer fund = new FundServer()) {
      fund.send(
          new Inputs()
              .add(Kind.INSTRUMENTS, "symbol", "PENNY", "currency", "USD")
              .bar(Inputs.TODAY.minusDays(3), "PENNY", 0.00315, "volume", 1e6)
              .position(FundServer.EARLIER, "fund/equity/long", "PENNY", 11_000)
              .position(FundServer.EARLIER, "fund/equity/short", "PENNY", -4_000)
              .position(FundServer.EARLIER, "fund", "PENNY", 500));
      browser.visit(fund.client.address(), "instrument?symbol=PENNY");

      assertThat(browser.see(".figures > div", "Price").innerText()).contains("0.00315 USD");
      assertThat(holdingsIn("Held by"))
          .containsExactly(
              "fund/equity/long",
              "11,000",
              "fund/equity/short",
              "−4,000",
              "fund own holding",
              "500");
      assertThat(holdingsIn("Totals"))
          .containsExactly("fund total", "7,500", "fund/equity total", "7,000");
    }
  }

  private List<String> holdingsIn(String card) {
    return page.locator(".card:has(h2:text-is('" + card + "')) td:nth-child(-n+2)")
        .allTextContents();
  }

  @Test
  void aFigureIsNotRoundedIntoTheWrongUnitToNothingOrOntoItsLimit() {
    try (TestServer server = new TestServer(Map.of())) {
      browser.visit(server.client().address(), "");
      assertThat(written("amount", "999940, 999960, -999996000, 9999.6, 99.999, 0.00003, 0"))
          .isEqualTo("999.9k 1.00m −1.00bn 10.0k 100 0.00003 0");
      assertThat(written("price", "0.00315, 1.0873, 14.235, 182.5, 61234.567, 0, null"))
          .isEqualTo("0.00315 1.0873 14.235 182.50 61,234.57 0.00 –");
      assertThat(written("percent", "0.994, 0.996, 1, 1.0004")).isEqualTo("99% 99.6% 100% 100.04%");
    }
  }

  private Object written(String format, String numbers) {
    return page.evaluate(
        "import('./dashboard/format.js').then(f => [%s].map(each => f.%s(each)).join(' '))"
            .formatted(numbers, format));
  }

  @Test
  void searchFindsTheWordsAndFiguresThatAreOnTheScreen() {
    try (TestServer server = new TestServer(Map.of())) {
      server.portfolio("fund", List.of("A", "B"));
      Map.of("A", "VOLUME_DRY", "B", "SPREAD_WIDE")
          .forEach((symbol, kind) -> alert(server, symbol, kind));
      browser.visit(server.client().address(), "alerts");
      browser.see("td", "Spread wide");

      assertThat(found("Recent alerts", "Volume dry")).containsExactly("A");
      assertThat(found("Recent alerts", "spread_wide")).containsExactly("B");
      assertThat(found("Recent alerts", "4 Mar 2024 wide")).containsExactly("B");

      browser.visit(server.client().address(), "portfolio?name=fund");
      browser.see("td", "No price");
      assertThat(found("Positions", "b no price 2")).containsExactly("2");

      server.limit("near", "fund", LimitState.WARNING, 93);
      server.limitAwaitingALoad("waiting", "other");
      browser.visit(server.client().address(), "limits");
      browser.see("td", "Load not finished");
      assertThat(found("All limits", "not finished")).containsExactly("waiting");
      assertThat(found("All limits", "93%")).containsExactly("near");
    }
  }

  private static void alert(TestServer server, String symbol, String kind) {
    var alert = JsonTrees.record().put("ts", "2024-03-04T10:00:00Z").put("symbol", symbol);
    alert.put("kind", kind).put("active", true).putArray("portfolios").add("fund");
    server.view.accept(Output.LIQUIDITY_ALERTS, symbol, JsonTrees.bytes(alert));
  }

  /** The second cell of each row that a search leaves. */
  private List<String> found(String card, String words) {
    page.getByLabel("Search " + card).fill(words);
    return page.locator(".card:has(h2:text-is('" + card + "')) td:nth-child(2)").allTextContents();
  }

  @Test
  void aMessageNamesAFieldByItsLabelAndLeavesTheUsersTextAlone() {
    try (FundServer fund = new FundServer()) {
      browser.visit(fund.client.address(), "liquidity?name=fund");
      browser.see(".figures", "Pro rata");
      page.fill("[name=days]", "999");
      browser.see(".problem", "“Trading days” must be a number from 1 to 365");

      browser.press("State NAV");
      browser.submit("nav", "-5");
      assertThat(browser.see("dialog .problem", "must").innerText()).startsWith("NAV must");
      page.route(
          "**/navs",
          route ->
              route.fulfill(
                  new Route.FulfillOptions()
                      .setStatus(400)
                      .setBody(
                          "{\"error\": \"validTo \\\"a netExposure b\\\" suits no netExposure\"}")));
      browser.submit();
      assertThat(browser.see("dialog .problem", "suits").innerText())
          .isEqualTo("The end \"a netExposure b\" suits no Net exposure");
    }
  }

  @Test
  void aDialogDoesNotOutliveBack() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "fund", LimitState.BREACH, 120);
      browser.visit(server.client().address(), "");
      browser.press("Cure and history");
      browser.press("Comment");
      browser.see("dialog", "Comment on cap");
      page.goBack();
      awaitNoDialog();
    }
  }

  private void awaitNoDialog() {
    page.waitForCondition(() -> page.locator("dialog").count() == 0);
  }

  @Test
  void longNamesAndSeveralFlagsPushNoButtonOrStateOutOfView() {
    try (TestServer server = new TestServer(Map.of())) {
      String book = "fund/" + LONG;
      server.portfolio("fund", List.of("A"));
      server.portfolio(book, List.of(LONG));
      server.limit("short", "fund", LimitState.OK, 50);
      server.limit(LONG, book, LimitState.BREACH, 120);
      var status = server.view.risk().limits(book).get(0);
      status.putArray("flags").add("UNCLASSIFIED").add("UNCONFIRMED_PRICE").add("STALE");
      server.view.accept(Output.LIMIT_STATUS, book + '|' + LONG, JsonTrees.bytes(status));
      server.client().post("incidents/first/owner", "{'owner': '" + LONG + "'}").json();

      for (String view :
          List.of("", "limits", "incidents", "incident?id=first", "portfolio?name=" + book)) {
        server.heartbeat(Duration.ZERO);
        browser.visit(server.client().address(), view);
        browser.see("main .badge", "Breach");
        Locator needed = page.locator("main :is(.badge, .meter, button:not(th button), .button)");
        for (int width : new int[] {375, 800, 1200, 1360}) {
          page.setViewportSize(width, 900);
          assertThat(
                  needed.evaluateAll(
                      """
                      all => all.filter(each => each.getBoundingClientRect().right
                          > (each.closest('.card') ?? document.body).getBoundingClientRect().right)
                        .map(each => each.textContent)"""))
              .as("%s at %d", view, width)
              .isEqualTo(List.of());
        }
      }
    }
  }
}
