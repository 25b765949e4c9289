package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Route;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.DashboardRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The page on states that are hard to bring about in a real engine. */
class PageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @AutoClose private final Chromium browser = new Chromium();

  @Test
  void namesAndCommentsStayTextOnThePageAndInCsv() throws IOException {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit(MARKUP, MARKUP, LimitState.BREACH, 120);
      server.portfolio(MARKUP, List.of("=1+1", "@A", "B \"b\", c"));
      browser.page.navigate(server.client().address());
      browser.press("Cure and history");
      browser.press("Comment");
      browser.submit("comment", MARKUP);
      browser.see("blockquote", MARKUP);
      browser.press(MARKUP);
      browser.see("td", "=1+1");
      assertThat(browser.page.locator("main img").count()).isZero();
      assertThat(browser.page.innerText("main")).doesNotContain("NaN", "undefined", "Greeks");

      Path csv =
          browser
              .page
              .waitForDownload(() -> browser.page.getByLabel("Export Positions as CSV").click())
              .path();
      assertThat(Files.readAllLines(csv))
          .map(line -> line.replaceFirst(",\"[-0-9]{10}T[^,]*,,,$", ""))
          .containsExactly(
              "\ufeff\"Symbol\",\"Quantity\",\"Value\",\"Spread\",\"Days to sell\",\"VaR\",\"LVaR\","
                  + "\"Spread cost\",\"OAMLR\",\"Contribution\",\"Flags\",\"As of\",\"Exposure\","
                  + "\"Market impact\",\"Day’s P&L\"",
              "\"'=1+1\",1,,,,,,,,,\"NO_PRICE\"",
              "\"'@A\",2,,,,,,,,,\"NO_PRICE\"",
              "\"B \"\"b\"\", c\",3,,,,,,,,,\"NO_PRICE\"");
    }
  }

  @Test
  void aSilentEngineOrALostConnectionGreysThePageAndLeavesNothingOk() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "fund", LimitState.OK, 50);
      browser.page.navigate(server.client().address());
      browser.see("h1", "Every limit holds");

      server.heartbeat(Duration.ofSeconds(20));
      browser.see(".banner", "The engine has been silent");
      assertNothingIsOk();

      server.heartbeat(Duration.ZERO);
      browser.see(".badge.ok", "OK");
    }
    browser.see(".banner", "Connection lost");
    assertNothingIsOk();
  }

  @Test
  void anEngineThatIsBehindIsSaidToBeCatchingUpAndLeavesNothingOk() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "fund", LimitState.OK, 50);
      server.limit("over", "other", LimitState.BREACH, 120);
      server.view.backlog().measured(Duration.ofSeconds(42), false);
      browser.page.navigate(server.client().address());
      browser.see(".banner", "at least 42 s behind");
      browser.see(".pulse", "Catching up");
      assertNothingIsOk();
      assertThat(browser.see("button", "Acknowledge").isEnabled()).isTrue();
      browser.photograph("catching-up");

      server.heartbeat(Duration.ZERO);
      browser.see(".pulse.ok", "Live");
    }
  }

  @Test
  void aLoadThatHasNotEndedIsNamedAndThePageNeverSaysThatAllIsWell() {
    try (TestServer server = new TestServer(Map.of())) {
      long since = Nanos.of(Instant.parse("2024-03-04T09:15:00Z"));
      server.incompleteLoads(
          new DashboardRecord.Load(
              "monday", since, "positions partition 0 has no end marker", false),
          new DashboardRecord.Load(MARKUP, since, "fills partition 2 lacks 40 records", true));
      browser.page.navigate(server.client().address());
      browser.see("h1", "A load is incomplete");
      browser.see(".banner", "sending it again settles it");
      assertThat(browser.page.locator(".banner li").allTextContents())
          .containsExactly(
              "monday, since 4 Mar 2024, 09:15:00: positions partition 0 has no end marker.",
              MARKUP
                  + ", since 4 Mar 2024, 09:15:00: fills partition 2 lacks 40 records."
                  + " It has timed out, and no longer holds back a breach.");

      server.limit("other", "other", LimitState.OK, 50);
      browser.see(".badge.ok", "OK");
      assertThat(browser.page.textContent("h1")).startsWith("A load is incomplete");

      server.limitAwaitingALoad("cap", "fund");
      browser.press("Unknown");
      browser.see("tbody tr:first-child .flag", "Load not finished");
      browser.photograph("load-incomplete");

      server.incompleteLoads();
      server.limit("cap", "fund", LimitState.OK, 50);
      browser.see("nav a", "Now").click();
      browser.see("h1", "Every limit holds");
      assertThat(browser.page.locator(".banner").count()).isZero();
    }
  }

  @Test
  void aPatternThatMatchesNothingIsNotALimitThatHolds() {
    try (TestServer server = new TestServer(Map.of())) {
      server.limit("cap", "fund", LimitState.OK, 50);
      server.define(Limit.standing("desks", "fnud/*", Measure.OAMLR, 100));
      browser.page.navigate(server.client().address());
      browser.see("h1", "1 limit matches nothing");
      browser.photograph("no-match");
      browser.press("No match");
      browser.see("tbody tr:first-child", "fnud/*");
    }
  }

  @Test
  void aViewThatCannotBeDrawnSaysSoInPlaceOfItsFigures() {
    try (TestServer server = new TestServer(Map.of())) {
      browser.page.navigate(server.client().address() + "/#/alerts");
      browser.see("h1", "Liquidity alerts");
      browser.page.route(
          "**/api/v1/alerts",
          route -> route.fulfill(new Route.FulfillOptions().setBody("{\"recent\": []}")));
      browser.see("main .banner", "This view cannot be shown");
      assertThat(browser.page.locator("main h1").count()).isZero();
    }
  }

  private void assertNothingIsOk() {
    browser.see("main.stale .badge", "Unknown");
    assertThat(browser.page.locator(".ok").count()).isZero();
  }

  @Test
  void twentyThousandPositionsAreSortedAndSearchedAPageAtATime() {
    try (TestServer server = new TestServer(Map.of())) {
      server.portfolio("fund", IntStream.rangeClosed(1, 20_000).mapToObj(i -> "S" + i).toList());
      browser.page.navigate(server.client().address() + "/#/portfolio?name=fund");
      browser.see("footer", "1–50 of 20,000");
      browser.press("Quantity");
      browser.see("tbody tr:first-child", "S20000");
      browser.page.getByLabel("Search Positions").fill("s1999");
      browser.see("tbody tr:first-child", "S19999");

      assertThat(browser.page.locator("tr:has(a[href*=instrument])").count()).isEqualTo(11);
    }
  }
}
