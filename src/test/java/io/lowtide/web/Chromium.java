package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.TimeoutError;
import com.microsoft.playwright.options.ColorScheme;
import io.lowtide.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One user's tab, with cookies and storage of its own, in the chromium on the PATH. An error in the
 * page fails the test when the tab is closed. A test class keeps one in an {@code @AutoClose}
 * field.
 */
final class Chromium implements AutoCloseable {
  /** Shared by all tests. It ends with the JVM, whose pipe to Playwright's driver then closes. */
  private static Browser shared;

  final Page page;
  private final List<String> errors = new CopyOnWriteArrayList<>();

  Chromium() {
    page =
        browser().newContext(new Browser.NewContextOptions().setViewportSize(1360, 900)).newPage();
    page.setDefaultTimeout(60_000);
    page.onPageError(errors::add);
    page.onConsoleMessage(
        message -> {
          if (message.text().contains("Content Security Policy")) {
            errors.add(message.text());
          }
        });
  }

  private static Browser browser() {
    if (shared == null) {
      Map<String, String> environment =
          Map.of(
              "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
              "1",
              "PLAYWRIGHT_NODEJS_PATH",
              Programs.find("node").toString());
      BrowserType.LaunchOptions options =
          new BrowserType.LaunchOptions()
              .setExecutablePath(Programs.find("chromium"))
              .setArgs(
                  List.of(
                      "--disable-background-networking",
                      "--disable-component-update",
                      "--disable-quic"));
      shared =
          Playwright.create(new Playwright.CreateOptions().setEnv(environment))
              .chromium()
              .launch(options);
    }
    return shared;
  }

  /** Opens a view, such as {@code limits} or {@code portfolio?name=fund}. */
  void visit(String address, String view) {
    page.navigate(address + "/#/" + view);
  }

  /** Waits for an element that holds a text. */
  Locator see(String selector, String text) {
    Locator found = page.locator(selector, new Page.LocatorOptions().setHasText(text)).first();
    try {
      found.waitFor();
    } catch (TimeoutError never) {
      throw new AssertionError("The page says: " + page.innerText("body"), never);
    }
    return found;
  }

  void press(String label) {
    see("main :is(button, a)", label).click();
  }

  /** Fills in the open dialog, by pairs of name and value, and sends it. */
  void submit(String... fields) {
    for (int i = 0; i < fields.length; i += 2) {
      page.fill("dialog [name=" + fields[i] + "]", fields[i + 1]);
    }
    page.click("dialog .primary");
  }

  /** Checks that the view fits a desk and a phone, and leaves pictures in target/screenshots. */
  void photograph(String name) {
    for (int width : new int[] {375, 1360}) {
      page.setViewportSize(width, 900);
      for (ColorScheme scheme : List.of(ColorScheme.DARK, ColorScheme.LIGHT)) {
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
        page.screenshot(
            new Page.ScreenshotOptions()
                .setFullPage(true)
                .setPath(
                    Path.of(
                        "target",
                        "screenshots",
                        "%s-%d-%s.png".formatted(name, width, scheme).toLowerCase(Locale.ROOT))));
      }
      assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(width);
    }
  }

  @Override
  public void close() {
    page.context().close();
    assertThat(errors).isEmpty();
  }
}
