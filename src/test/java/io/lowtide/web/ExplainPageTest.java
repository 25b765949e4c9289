package io.lowtide.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Media;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The waterfall and the daily pack, of the days that {@link PastServer} describes. */
class ExplainPageTest {
  @AutoClose private static PastServer past;

  @AutoClose private final Chromium browser = new Chromium();

  @BeforeAll
  static void load(@TempDir Path folder) {
    past = new PastServer(folder);
    past.server.portfolio("fund/equity", List.of("A"));
  }

  private void visit(String view) {
    past.server.heartbeat(Duration.ZERO);
    browser.visit(past.client.address(), view);
  }

  private void choose(String name, String value) {
    browser.page.selectOption("select[name=" + name + "]", value);
  }

  @Test
  void aWaterfallRunsBetweenTwoStoredTimesWithThePositionsBehindEachStep() {
    visit("portfolio?name=fund/equity");
    browser.press("What moved it");
    choose("from", "2024-03-04T15:00:00Z");
    choose("to", "2024-03-05T15:00:00Z");
    browser.see(".waterfall .end", "5 Mar 2024, 15:00");
    browser.photograph("explain");
    choose("measure", "grossExposure");
    browser.see(".waterfall .end", "155.5k");
    assertThat(browser.page.locator(".waterfall b"))
        .hasText(
            new String[] {"110.0k", "+50.0k", "−4,500", "0", "0", "0", "0", "0", "0", "155.5k"});
    browser.see("tr", "1,000 → 1,500");
    browser.press("Prices");
    browser.see("tr", "100 → 97");
    // The scale runs from 110k to 160k, so the fall of 4.5k is its last 9%.
    double whole = browser.page.locator(".waterfall .up").boundingBox().width;
    assertThat(browser.page.locator(".waterfall .down").boundingBox().width / whole)
        .isBetween(0.085, 0.095);
  }

  @Test
  void anIncidentShowsItsFigureFromTheStartOfItsDay() {
    visit("incident?id=" + past.incident);
    browser.see(".waterfall .end", "147.0k");
    browser.see(".waterfall button", "Holdings+50.0k");
    browser.photograph("incident-explained");
  }

  @Test
  void thePackIsDownloadedAsAWorkbookOrAsAPageThatFitsItsPaper(@TempDir Path folder) {
    visit("");
    download("xlsx");
    Path file = folder.resolve("pack.html");
    download("html").saveAs(file);
    for (String address :
        List.of(past.client.address() + "/api/v1/pack", file.toUri().toString())) {
      browser.page.navigate(address);
      assertThat(browser.page.locator(".bad").first()).hasCSS("color", "rgb(204, 41, 54)");
    }
    browser.see("h1", "Daily risk pack for 2024-03-05");
    browser.see("td", PastServer.COMMENT);
    // A4 on its side, less the margins.
    browser.page.setViewportSize(1031, 700);
    browser.page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
    assertThat(browser.page.evaluate("document.documentElement.scrollWidth")).isEqualTo(1031);
  }

  private Download download(String format) {
    browser.press("Daily pack");
    choose("date", "2024-03-05");
    choose("format", format);
    Download download = browser.page.waitForDownload(browser::submit);
    assertThat(download.suggestedFilename()).isEqualTo("lowtide-pack-2024-03-05." + format);
    return download;
  }
}
