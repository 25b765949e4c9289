package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Cookie;
import com.microsoft.playwright.options.SameSiteAttribute;
import io.lowtide.Inputs;
import io.lowtide.limits.LimitState;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Signing in and out in a browser, and the page of a user with rights on one desk. */
class SignInPageTest {
  private static final String GROUPS = "{equity: {acknowledge: [fund/equity]}}";

  @AutoClose private final LocalProvider provider = new LocalProvider();
  @AutoClose private final Chromium browser = new Chromium();

  private static TestServer withBreaches(Map<String, String> environment) {
    TestServer server = new TestServer(environment);
    for (String name : List.of("fund", "fund/equity", "fund/credit")) {
      server.portfolio(name, List.of("A"));
    }
    server.limit("credit-cap", "fund/credit", LimitState.WARNING, 95);
    server.limit("equity-cap", "fund/equity", LimitState.BREACH, 120);
    return server;
  }

  @Test
  void aUserReturnsToTheirViewSeesOneDeskIsOfferedWhatTheyMayDoAndSignsOutOfEveryTab() {
    try (TestServer server = withBreaches(provider.environment(GROUPS))) {
      String address = server.client().address();
      browser.visit(address, "portfolio?name=fund/equity");
      browser.see("main a", "Sign in");
      browser.photograph("sign-in");
      provider.answer(browser, "trader", LocalProvider.claims("trader", "staff", "equity"));

      browser.see("h1", "equity");
      assertThat(browser.page.locator("h1 a").count()).as("a link to the parent").isZero();
      assertThat(browser.page.innerText("main")).doesNotContain("State NAV", "New limit");
      browser.visit(address, "data");
      browser.see("main", "Open doubts");
      assertThat(browser.page.innerText("main")).doesNotContain("Rejects");
      browser.visit(address, "");
      browser.see("tbody", "fund/equity");
      assertThat(browser.page.innerText("body")).doesNotContain("credit", "Raise");
      browser.photograph("one-desk");
      server.heartbeat(Duration.ZERO);
      browser.press("Acknowledge");
      browser.submit();
      browser.see("main", "Acknowledged by trader");

      Cookie session = browser.page.context().cookies(address).get(0);
      assertThat(session.httpOnly).isTrue();
      assertThat(session.sameSite).isEqualTo(SameSiteAttribute.LAX);
      Page second = browser.page.context().newPage();
      second.navigate(address);
      second.click("text=Sign out trader");
      browser.see("h1", "Sign in");
      assertThat(browser.page.innerText("body")).doesNotContain("equity");
      browser.press("Sign in with your account");
      browser.page.waitForURL(url -> url.contains("prompt=login"));
    }
  }

  @Test
  void raiseIsNotOfferedOnAnIncidentWhoseLimitIsSetAboveTheDesk() {
    try (FundServer fund = new FundServer(provider.environment("{desk: {change: [fund/book]}}"))) {
      fund.send(
          new Inputs()
              .limit("own", "fund/book", "grossExposure", 60_000)
              .limit("every-desk", "fund/*", "grossExposure", 60_000));
      provider.signIn(browser, fund.client.address(), "trader", "desk");
      browser.visit(fund.client.address(), "");

      browser.see("article[aria-label=own]", "Raise limit");
      assertThat(browser.see("article[aria-label=every-desk]", "Acknowledge").innerText())
          .doesNotContain("Raise");
    }
  }

  /** Its holding has no price, and no list of doubts says so, as when the engine cuts one short. */
  @Test
  void aDeskWhoseDoubtIsNotListedIsNotToldThatAllIsWell() {
    try (TestServer server = new TestServer(provider.environment(GROUPS))) {
      server.portfolio("fund/equity", List.of("A"));
      provider.signIn(browser, server.client().address(), "trader", "equity");
      server.heartbeat(Duration.ZERO);

      browser.visit(server.client().address(), "");
      browser.see("h1", "1 doubt about the data is open");
      browser.visit(server.client().address(), "data");
      assertThat(browser.see("main", "not listed").innerText()).doesNotContain("Nothing is in");
    }
  }

  @Test
  void aSessionThatExpiresEndsItsStreamAndTakesTheFiguresAndADialogOffThePage() {
    Map<String, String> environment = provider.environment(GROUPS);
    environment.remove("LOWTIDE_ACCESS_OIDC_CLIENT_SECRET");
    environment.put("LOWTIDE_ACCESS_OIDC_SESSION_LENGTH", "5s");
    try (TestServer server = withBreaches(environment)) {
      provider.signIn(browser, server.client().address(), "trader", "equity");
      browser.press("Acknowledge");

      browser.see(".problem", "Your session has ended");
      assertThat(browser.page.locator("dialog").count()).isZero();
      assertThat(browser.page.innerText("body")).doesNotContain("equity");
    }
  }

  @Test
  void thePageSaysThatAUserHasNoRightsOrThatTheProviderIsDown() throws IOException {
    try (TestServer server = withBreaches(provider.environment(GROUPS))) {
      browser.visit(server.client().address(), "");
      provider.answer(browser, "visitor", LocalProvider.claims("<b>visitor</b>", "staff"));
      browser.see(".problem", "\"<b>visitor</b>\" has no rights here");

      provider.close();
      browser.press("Sign in with your account");
      browser.see(".problem", provider.issuer() + " cannot be reached");
    }
  }

  @Test
  void whereAnyoneMayReadATokensHolderCanStillSignIn() {
    try (TestServer server =
        withBreaches(
            Map.of(
                "LOWTIDE_ACCESS_ANONYMOUS",
                "read",
                "LOWTIDE_ACCESS_TOKENS",
                "{risk-desk: {secret: desk-0123456789abcdef, right: change}}"))) {
      browser.visit(server.client().address(), "incidents");
      browser.see("main", "equity-cap");
      assertThat(browser.page.locator("main button:text-is('Acknowledge')").count()).isZero();

      browser.see("header a", "Sign in").click();
      browser.page.getByLabel("Access token").fill("misspelt");
      browser.press("Sign in");
      browser.see(".problem", "That token is not known");
      browser.page.getByLabel("Access token").fill("desk-0123456789abcdef");
      browser.press("Sign in");

      browser.see("main button", "Acknowledge");
      assertThat(browser.page.url()).endsWith("#/incidents");
      browser.see("header button", "Sign out risk-desk").click();
      browser.see("header a", "Sign in");
    }
  }
}
