package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Route;
import io.lowtide.Inputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fund's limits, trades and redemptions on the page. See {@link FundServer} for its holdings. */
class FundPageTest {
  @AutoClose private final Chromium browser = new Chromium();

  @AutoClose private final FundServer fund = new FundServer();

  private void visit(String view) {
    browser.visit(fund.client.address(), view);
  }

  /** The book holds 70,000, so 200 more shares reach the warning, and 300 the limit. */
  private void visitUnderALimit(String portfolio) {
    fund.send(new Inputs().limit("cap", "fund/book", "grossExposure", 100_000));
    visit("portfolio?name=" + portfolio);
  }

  private void check(String quantity) {
    browser.page.fill("[name=symbol]", "A");
    browser.page.fill("[name=quantity]", quantity);
    browser.press("Check");
  }

  @Test
  void anAnswerNamesItsTradeAndDoesNotOutliveAnEditAFillOrTheEngine() {
    visitUnderALimit("fund/book");
    check("100");
    browser.see(".verdict", "Buy 100 A in fund/book. It would break no limit.");

    browser.page.fill("[name=quantity]", "1000");
    assertThat(browser.page.innerText(".verdict"))
        .contains("Out of date", "Buy 100 A")
        .doesNotContain("no limit");
    check("250");
    browser.see(".verdict:has(.warning)", "It would leave cap at a warning");

    fund.send(new Inputs().fill("10:00:00", "F1", 0, "fund/book", "A", 460));
    browser.see(
        ".verdict:has(.breach)", "Buy 250 A in fund/book. It would deepen the breach of cap.");
    check("-100");
    browser.see(".verdict", "leaves cap in breach");

    fund.silentFor(Duration.ofSeconds(20));
    browser.see(".verdict", "Out of date");
    assertThat(browser.page.innerText("main")).doesNotContain("Room to buy");
  }

  @Test
  void aParentAsksWhichBookAndALateAnswerIsDropped() {
    visitUnderALimit("fund");
    check("400");
    browser.see(".problem", "Which book");
    browser.page.selectOption("[name=book]", "fund/book");

    List<Route> held = new ArrayList<>();
    browser.page.route("**/what-if", held::add);
    check("1");
    browser.see(".verdict", "Checking");
    check("400");
    browser.page.waitForCondition(() -> held.size() == 2);
    held.get(1).resume();
    browser.see(".verdict", "Buy 400 A in fund/book. It would break cap.");
    browser.page.waitForResponse("**/what-if", () -> held.get(0).resume()).finished();
    browser.photograph("fund");
    assertThat(browser.page.innerText(".verdict")).contains("It would break cap.");

    check("2");
    browser.page.waitForCondition(() -> held.size() == 3);
    visit("portfolio?name=fund/other");
    browser.see("h1", "other");
    browser.page.waitForResponse("**/what-if", () -> held.get(2).resume()).finished();
    browser.page.fill("[name=symbol]", "B");
    assertThat(browser.page.locator(".verdict").count()).isZero();
  }

  @Test
  void aLimitIsSeenWithItsSlicesBeforeItIsSavedAndCannotOverwriteAnothersChange() {
    visit("limits");
    browser.press("New limit");
    browser.page.fill("dialog [name=portfolio]", "fund");
    browser.page.selectOption("dialog [name=measure]", "grossExposure");
    browser.page.selectOption("dialog [name=scope]", "sector");
    browser.page.selectOption("dialog [name=thresholdUnit]", "percentOfNav");
    browser.page.fill("dialog [name=threshold]", "25");
    assertThat(browser.see(".preview", "1 would be in breach").innerText())
        .containsPattern("Energy\\s+50.0k\\s+at most 25.0k\\s+200%");
    browser.photograph("limit-form");
    browser.submit("id", "sectors");

    browser.press("3 slices, 1 in breach");
    browser.see("tbody tr:nth-child(3)", "Mines");
    browser.press("Change");
    fund.send(new Inputs().limit("sectors", "fund", "grossExposure", 30_000, "per", "sector"));
    browser.submit("threshold", "60");
    browser.see("dialog .problem", "Nothing was saved: someone changed");
  }

  @Test
  void anImportedFloorReadsAsAFloorAndIsEasedByLoweringIt(@TempDir Path folder) throws IOException {
    visit("limits");
    browser.press("Import");
    browser.page.setInputFiles(
        "dialog [name=file]",
        Files.writeString(
            folder.resolve("limits.csv"),
            "id,portfolio,measure,threshold,bound,per\nweek,fund,assetLadder.normal.7,0.6,lower,\nsectors,fund,grossExposure,25000,,sector\n"));
    browser.see(".preview", "2 added, 0 changed");
    browser.submit();
    browser.see("main tr", "at least 60%");

    browser.press("Lower");
    browser.submit("threshold", "70");
    browser.see("dialog .problem", "must be below 60%");
    browser.submit("threshold", "50%");
    browser.see("main tr", "lowered from 60%");
  }

  @Test
  void theLiquidityScreenFollowsTheRedemptionThatIsTyped() {
    fund.holdThePublishedExample();
    visit("liquidity?name=example");
    browser.see(".figures", "Met");
    browser.page.fill("[name=days]", "1");

    assertThat(browser.see(".figures", "52.5%").innerText()).contains("59.0%", "11.62m short");
    assertThat(browser.page.innerText("main")).doesNotContain("NaN", "undefined");
    browser.photograph("liquidity");
  }
}
