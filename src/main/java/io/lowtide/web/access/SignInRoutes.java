package io.lowtide.web.access;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.Nonce;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.config.OidcSettings;
import io.lowtide.config.UserText;
import io.lowtide.web.access.OpenIdProvider.Attempt;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes under {@code /auth/} that take a browser to the provider and back. */
final class SignInRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(SignInRoutes.class);

  private static final String CALLBACK = "auth/callback";

  /** With its state after it, so that two tabs can sign in at once. */
  private static final String ATTEMPT = "lowtide-attempt-";

  private static final String PROBLEM = "lowtide-problem";
  private static final Duration LONGEST_ATTEMPT = Duration.ofMinutes(10);

  private final URI page;
  private final Sessions sessions;
  private final SealedCookies cookies;
  private final OpenIdProvider provider;

  SignInRoutes(OidcSettings settings, Sessions sessions, SealedCookies cookies) {
    this.sessions = sessions;
    this.cookies = cookies;
    page = URI.create(settings.publicUrl());
    provider = new OpenIdProvider(settings, page.resolve(CALLBACK));
  }

  void addTo(JavalinDefaultRoutingApi routes, Handler requireOwnSite) {
    routes.get("/auth/sign-in", redirecting(this::begin));
    routes.get("/" + CALLBACK, redirecting(this::finish));
    routes.post(
        "/auth/sign-out",
        http -> {
          requireOwnSite.handle(http);
          sessions.close(http);
          http.status(HttpStatus.NO_CONTENT);
        });
  }

  /** Under the public URL, since the cookies must be set where the provider will return. */
  String address() {
    return page + "auth/sign-in";
  }

  /** Why this browser's last attempt failed. It is kept in a cookie, so no link can word it. */
  Optional<String> problem(Context http) {
    return cookies.open(http, PROBLEM).map(JWTClaimsSet::getSubject);
  }

  private String begin(Context http) {
    Attempt attempt = new Attempt(new State(), new Nonce(), new CodeVerifier());
    URI providersPage = provider.signInPage(attempt, sessions.wasClosed(http));
    String view = Objects.requireNonNullElse(http.queryParam("view"), "");
    cookies.set(
        http,
        ATTEMPT + attempt.state(),
        new JWTClaimsSet.Builder()
            .claim("nonce", attempt.nonce().getValue())
            .claim("verifier", attempt.verifier().getValue())
            .claim("view", view.matches("[!-~]{0,1000}") ? view : ""),
        LONGEST_ATTEMPT);
    return providersPage.toString();
  }

  private String finish(Context http) {
    String state = String.valueOf(http.queryParam("state"));
    JWTClaimsSet kept =
        cookies
            .open(http, ATTEMPT + state)
            .orElseThrow(
                () ->
                    new Refusal(
                        HttpStatus.BAD_REQUEST,
                        "this sign-in did not begin in this browser in the last ten minutes"));
    cookies.remove(http, ATTEMPT + state);
    String code = http.queryParam("code");
    if (code == null || code.isBlank()) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "the sign-in provider refused: "
              + UserText.quote(Objects.requireNonNullElse(http.queryParam("error"), "no code")));
    }
    OpenIdProvider.User user =
        provider.userOf(
            new AuthorizationCode(code),
            new Attempt(
                new State(state),
                new Nonce((String) kept.getClaim("nonce")),
                new CodeVerifier((String) kept.getClaim("verifier"))));
    sessions.open(http, user);
    cookies.remove(http, PROBLEM);
    LOG.info("{} has signed in", user.name());
    return page + "#/" + kept.getClaim("view");
  }

  /** A step that fails leads to the page's sign-in view, which then shows why. */
  private Handler redirecting(Function<Context, String> step) {
    return http -> {
      String next;
      try {
        next = step.apply(http);
      } catch (Refusal refusal) {
        String why = StringUtils.abbreviate(UserText.printable("" + refusal.getMessage()), 500);
        LOG.warn("A sign-in failed: {}", why);
        cookies.set(http, PROBLEM, new JWTClaimsSet.Builder().subject(why), Duration.ofMinutes(1));
        next = page + "#/sign-in";
      }
      http.redirect(next, HttpStatus.SEE_OTHER);
    };
  }
}
