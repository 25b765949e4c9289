package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardIT {
  private static final Pattern ADDRESS = Pattern.compile("Dashboard (http://\\S+)");

  @TempDir Path folder;

  private JarProcess demo() {
    return new JarProcess(
        folder, Map.of(), "demo", "--port", 0, "--data-dir", "kept", "--speed", 30);
  }

  private static String addressOf(JarProcess demo) {
    await()
        .atMost(RunningEngine.PATIENCE)
        .until(() -> ADDRESS.matcher(demo.out()).find() || !demo.isAlive());
    Matcher address = ADDRESS.matcher(demo.out());
    assertThat(address.find()).as(demo.err()).isTrue();
    return address.group(1);
  }

  /**
   * The book holds 40m of a ten-year bond near par, and puts that are a little out of the money.
   */
  private static void seeTheProducts(Chromium browser, String address) {
    browser.page.navigate(address + "/#/portfolio?name=fund/multi-asset");
    assertThat(browser.see(".card:has(h2:text-is('Risk by factor'))", "SIM-YIELD").innerText())
        .containsPattern("SIM-YIELD\\s+Yield\\s+−3\\d\\.\\dk\\s*per 1 bp")
        .contains("SIM-INDEX", "SIM-VOL", "XTSUSD");
    assertThat(browser.see(".card", "Clean price").innerText()).containsPattern("9\\.\\d\\d years");
    assertThat(browser.see(".card", "Premium").innerText()).containsPattern("−0\\.[34]\\d\\d");
    browser.see(".card:has(h2:text-is('Risk by currency'))", "XTS");
    browser.see(".histogram b", "Historical VaR");
    assertThat(browser.page.locator(".losses tbody tr").count()).isEqualTo(10);
    assertThat(browser.page.innerText("main")).doesNotContain("NaN", "undefined", "–");
    browser.photograph("products");
  }

  private static void stateANavAndAnAttribute(Chromium browser, String address) {
    browser.press("State NAV");
    browser.submit("nav", "123m");
    browser.see(".figures dd", "123.00m");
    browser.press("Liquidity");
    browser.see(".heading", "NAV 123.00m");

    browser.page.navigate(address + "/#/instrument?symbol=SIM-OIL");
    browser.press("Change");
    browser.submit("rating", "BBB-");
    browser.see(".attributes", "BBB-");
  }

  @Test
  void aBreachIsSeenAcknowledgedAndClearedAndAllOfItOutlivesARestart() {
    try (Chromium browser = new Chromium()) {
      JsonNode day;
      try (JarProcess demo = demo()) {
        browser.page.navigate(addressOf(demo));
        browser.see("h1", "Every limit holds");
        browser.page.evaluate("window.neverReloaded = true");

        assertThat(browser.see("article", "small-cap-oamlr").innerText())
            .containsPattern("Cause\\s+Liquidity")
            .containsPattern("Top contributor\\s+SIM-KELP");
        assertThat(browser.page.evaluate("window.neverReloaded")).isEqualTo(true);
        browser.photograph("now");

        browser.press("Acknowledge");
        browser.submit("comment", "Calling the trader");
        browser.see("article", "Acknowledged by anonymous");
        browser.press("Cure and history");
        browser.see("td", "Sell");

        browser.press("Raise limit");
        browser.submit("threshold", "lots");
        browser.see("dialog .problem", "“New threshold” must be a number");
        browser.submit("threshold", "4m", "comment", "Until the squeeze is over");
        browser.see("article .badge", "Closed");

        browser.press("fund/equity/small-cap");
        browser.see(".badge.ok", "OK");
        browser.page.getByLabel("Symbol").fill("SIM-OIL");
        browser.page.getByLabel("Quantity").fill("2m");
        browser.press("Check");
        browser.see(".verdict", "It would break fund-oamlr, small-cap-oamlr");
        browser.photograph("portfolio");
        seeTheProducts(browser, addressOf(demo));
        stateANavAndAnAttribute(browser, addressOf(demo));

        day = new Client(addressOf(demo)).get("history?portfolio=fund").json();
        assertThat(demo.stop()).isZero();
        browser.see(".banner", "Connection lost");
      }

      try (JarProcess demo = demo()) {
        browser.page.navigate(addressOf(demo) + "/#/audit");
        browser.see("td", "Incident closed");
        assertThat(browser.page.locator("tr:has-text('small-cap-oamlr')").allInnerTexts())
            .satisfiesExactly(
                row -> assertThat(row).contains("Incident closed", "BREACH → OK", "cause limit"),
                row ->
                    assertThat(row)
                        .contains(
                            "anonymous",
                            "Limit raised",
                            "4.00m until 2 Mar 2015",
                            "was 2.30m",
                            "Until the squeeze is over"),
                row ->
                    assertThat(row)
                        .contains("anonymous", "Incident acknowledged", "Calling the trader"),
                row -> assertThat(row).contains("Incident opened", "cause liquidity"),
                row -> assertThat(row).contains("Limit set", "2.30m"));

        JsonNode again = new Client(addressOf(demo)).get("history?portfolio=fund").json();
        assertThat(day.get("points")).hasSizeGreaterThan(3);
        assertThat(again.get("points")).contains(day.get("points").get(2));
        assertThat(again.at("/fills/0/symbol").asText()).isEqualTo("SIM-CHIPS");
      }
    }
  }
}
