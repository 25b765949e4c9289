package io.lowtide.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryPageTest {
  private static StoredDesk desk;
  @AutoClose private final Chromium browser = new Chromium();

  @BeforeAll
  static void store(@TempDir Path folder) {
    desk = new StoredDesk(folder);
  }

  @AfterAll
  static void stop() {
    desk.close();
  }

  private void visit(String view) {
    desk.heartbeat();
    browser.visit(desk.server.client().address(), view);
  }

  private int bluePixelsIn(String shade) {
    return bluePixelsIn(shade, false);
  }

  /**
   * Counts the pixels of OAMLR's line and area down the middle of a shaded stretch. It takes one
   * script, since a redraw between two would replace the shade.
   */
  private int bluePixelsIn(String shade, boolean movedToTheStart) {
    return (int)
        browser.page.evaluate(
            """
            ([kind, moved]) => {
              const shade = document.querySelector('day-chart .shade.' + kind);
              if (moved) shade.style.left = '0';
              const canvas = shade.closest('day-chart').querySelector('canvas');
              const [inner, outer] = [shade, canvas].map(each => each.getBoundingClientRect());
              const x = (inner.left + inner.width / 2 - outer.left) * canvas.width / outer.width;
              const {data} = canvas.getContext('2d').getImageData(x, 0, 1, canvas.height - 30);
              return [...Array(data.length / 4).keys()]
                .filter(at => data[4 * at + 3] > 0 && data[4 * at] < 60 && data[4 * at + 2] > 120).length;
            }""",
            List.of(shade, movedToTheStart));
  }

  @Test
  void missingMinutesHaveNoLineAcrossThemAndDoubtfulOnesAreDrawnAsSuch() {
    for (String view : List.of("portfolio?name=desk", "portfolio?name=desk&date=2024-03-08")) {
      visit(view);
      browser.see("h2", view.contains("date") ? "OAMLR on 8 Mar 2024" : "OAMLR today");
      assertThat(browser.page.locator("day-chart .shade.missing"))
          .hasAttribute("title", "No figures between 09:30 and 09:43");
      assertThat(browser.page.locator("day-chart .shade.doubt"))
          .hasAttribute("title", "In doubt from 10:00 to 10:04");
      assertThat(bluePixelsIn("missing")).isZero();
      assertThat(bluePixelsIn("doubt")).isZero();
      browser.see("figcaption", "OAMLR in doubt");
    }
    assertThat(bluePixelsIn("missing", true)).as("where there are figures").isPositive();
    browser.photograph("history-day");
  }

  @Test
  void aPortfolioHasItsLastCloseAndChartsOfAWeekAMonthAndAYear() {
    visit("portfolio?name=desk");
    browser.see(".figures .close", "7 Mar close 67.00 (+10.0%)");
    browser.press("Week");
    browser.see("h2", "OAMLR, 2 Mar 2024 to 8 Mar 2024");
    assertThat(browser.page.locator("day-chart .shade")).hasCount(2);
    browser.photograph("history-week");
    browser.press("Month");
    browser.see("h2", "OAMLR, 9 Feb 2024 to 8 Mar 2024");
    browser.press("Year");
    assertThat(browser.page.locator("day-chart .shade"))
        .hasAttribute("title", "No figures between 6 Feb 2024 and 8 Feb 2024");
    browser.photograph("history-year");
    browser.page.fill("input[type=date]", "2022-01-31");
    browser.see(".empty", "those that are stored run from 2024-01-01 to 2024-03-08");
  }

  @Test
  void incidentsAndEntriesThatMemoryLacksAreAPageAway() {
    visit("audit");
    browser.press("All in history");
    browser.see("td", "opening 259");
    browser.press("Earlier");
    browser.see("td", "opening 0");
    visit("incidents");
    browser.press("All in history");
    browser.press("Earlier");
    browser.see("h2", "Opened before");
    browser.page.click("tbody a[href*='incident?id=i59']");
    browser.see(".history", "closing 59");
  }
}
