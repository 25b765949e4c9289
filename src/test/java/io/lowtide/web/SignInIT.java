package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.options.Cookie;
import io.lowtide.Inputs;
import io.lowtide.cli.RunningEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two instances of the jar behind a proxy that has no sticky sessions. */
class SignInIT {
  @AutoClose private final Chromium browser = new Chromium();
  @AutoClose private final LocalProvider provider = new LocalProvider();
  @TempDir Path folder;

  private Path configFor(ReverseProxy proxy) throws IOException {
    return Files.writeString(
        folder.resolve("lowtide.yaml"),
        """
        access:
          oidc:
            issuer: %s
            clientId: lowtide
            clientSecret: ${file:%s}
            publicUrl: %s
            sessionSecret: %s
            groups:
              equity: {acknowledge: [fund/equity]}
        """
            .formatted(
                provider.issuer(),
                Files.writeString(folder.resolve("secret"), LocalProvider.CLIENT_SECRET),
                proxy.address(),
                LocalProvider.SESSION_SECRET));
  }

  @Test
  void aSignInBegunOnOneInstanceEndsOnAnotherAndOutlivesTheProvider() throws IOException {
    try (ReverseProxy proxy = new ReverseProxy();
        RunningEngine first = RunningEngine.embedded(folder, "--config", configFor(proxy));
        RunningEngine second =
            RunningEngine.on(
                first.bootstrapServers(),
                "lowtide.",
                Files.createDirectory(folder.resolve("second")),
                "--config",
                configFor(proxy))) {
      AtomicInteger turn = new AtomicInteger();
      proxy.instanceFor =
          path ->
              path.startsWith("/auth/sign-in")
                      || (!path.startsWith("/auth/callback") && turn.incrementAndGet() % 2 == 0)
                  ? first.address()
                  : second.address();

      provider.signIn(browser, proxy.address(), "trader", "equity");
      provider.close();
      Inputs inputs = new Inputs().steadyHistory("A");
      for (String desk : new String[] {"equity", "credit"}) {
        inputs
            .position(FundServer.EARLIER, "fund/" + desk, "A", 500)
            .limit(desk + "-cap", "fund/" + desk, "grossExposure", 40_000);
      }
      first.send(inputs.lines());

      browser.see("article", "equity-cap");
      browser.press("Acknowledge");
      browser.submit();
      browser.see("article", "Acknowledged by trader");
      assertThat(browser.page.url()).startsWith(proxy.address());
      assertThat(browser.page.innerText("body")).doesNotContain("credit");
      Cookie session = browser.page.context().cookies(proxy.address() + "/").get(0);
      assertThat(session.path).isEqualTo("/risk/");

      browser.see("header button", "Sign out").click();
      browser.see("h1", "Sign in");
      assertThat(second.process().err()).contains("trader has signed in");
      assertThat(first.process().err() + second.process().err())
          .doesNotContain(
              LocalProvider.CLIENT_SECRET, LocalProvider.SESSION_SECRET, session.value, "eyJ");
    }
  }
}
