package io.lowtide.web;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.nimbusds.jose.jwk.JWKSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.OAuth2Config;
import no.nav.security.mock.oauth2.http.OAuth2HttpRequest;
import no.nav.security.mock.oauth2.http.OAuth2HttpResponse;
import no.nav.security.mock.oauth2.http.OAuth2HttpResponseKt;
import no.nav.security.mock.oauth2.http.Route;

/** An OpenID Connect provider on loopback, which signs in whoever is typed into its page. */
final class LocalProvider implements AutoCloseable {
  static final String CLIENT_SECRET = "client-0123456789abcdef";
  static final String SESSION_SECRET = "session-0123456789abcdef-0123456789";

  /** The provider's own page would fetch a font from another host. */
  private static final String PAGE =
      "<form method=post><input name=username><input name=claims><button>Continue</button></form>";

  /** If set, these are published in the place of the keys that it signs with. */
  volatile JWKSet otherKeys;

  /** If set, it is given for any code. The provider itself will give no expired one. */
  volatile String idToken;

  private final MockOAuth2Server server;
  private final Path page;

  LocalProvider() {
    try {
      page = Files.writeString(Files.createTempFile("provider", ".html"), PAGE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server =
        new MockOAuth2Server(
            new OAuth2Config(true, page.toString()), new OtherKeys(), new GivenToken());
    server.start(InetAddress.getLoopbackAddress(), 0);
  }

  private final class OtherKeys implements Route {
    @Override
    public boolean match(OAuth2HttpRequest request) {
      return otherKeys != null && request.getUrl().encodedPath().endsWith("/jwks");
    }

    @Override
    public OAuth2HttpResponse invoke(OAuth2HttpRequest request) {
      return OAuth2HttpResponseKt.json(otherKeys.toString());
    }
  }

  private final class GivenToken implements Route {
    @Override
    public boolean match(OAuth2HttpRequest request) {
      return idToken != null && request.getUrl().encodedPath().endsWith("/token");
    }

    @Override
    public OAuth2HttpResponse invoke(OAuth2HttpRequest request) {
      return OAuth2HttpResponseKt.json(
          Map.of("token_type", "Bearer", "access_token", "unused", "id_token", idToken));
    }
  }

  String sign(Map<String, Object> claims, Duration life) {
    Map<String, Object> all = new HashMap<>(claims);
    all.put("iss", issuer());
    return server.issueToken("fund", "someone", "lowtide", all, life.toSeconds()).serialize();
  }

  /** Under {@code localhost}, which to a browser is another site than 127.0.0.1. */
  String issuer() {
    return "http://localhost:" + server.baseUrl().port() + "/fund";
  }

  /**
   * The environment of a {@link TestServer} that users reach directly.
   *
   * @param groups as YAML, such as {@code {desk: {change: [fund/equity]}}}
   */
  Map<String, String> environment(String groups) {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return environment("http://127.0.0.1:" + free.getLocalPort(), groups);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** More keys may be put into it. */
  Map<String, String> environment(String publicUrl, String groups) {
    return new HashMap<>(
        Map.of(
            "LOWTIDE_ACCESS_OIDC_ISSUER", issuer(),
            "LOWTIDE_ACCESS_OIDC_CLIENT_ID", "lowtide",
            "LOWTIDE_ACCESS_OIDC_CLIENT_SECRET", CLIENT_SECRET,
            "LOWTIDE_ACCESS_OIDC_PUBLIC_URL", publicUrl,
            "LOWTIDE_ACCESS_OIDC_SESSION_SECRET", SESSION_SECRET,
            "LOWTIDE_ACCESS_OIDC_GROUPS", groups));
  }

  /** Returns once the page shows that the user is signed in. */
  void signIn(Chromium browser, String address, String user, String... groups) {
    browser.visit(address, "sign-in");
    answer(browser, user, claims(user, groups));
    browser.see("header button", "Sign out " + user);
  }

  /** From the sign-in view, goes to the provider and has it give an ID token with these claims. */
  void answer(Chromium browser, String user, Map<String, Object> claims) {
    browser.press("Sign in with your account");
    browser.page.fill("[name=username]", user);
    browser.page.fill("[name=claims]", new ObjectMapper().valueToTree(claims).toString());
    browser.page.click("button");
  }

  static Map<String, Object> claims(String user, String... groups) {
    return new HashMap<>(Map.of("preferred_username", user, "groups", List.of(groups)));
  }

  @Override
  public void close() throws IOException {
    server.shutdown();
    Files.deleteIfExists(page);
  }
}
