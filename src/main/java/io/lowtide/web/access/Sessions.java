package io.lowtide.web.access;

import com.nimbusds.jwt.JWTClaimsSet;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.OidcSettings;
import io.lowtide.config.Rights;
import io.lowtide.config.UserText;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A signed-in user is a cookie with a name and groups. The groups' rights are looked up at each
 * request, so a change to the configuration holds for open sessions too.
 */
final class Sessions {
  private static final String SESSION = "lowtide-session";
  private static final String SIGNED_OUT = "lowtide-signed-out";
  private static final String GROUPS = "groups";

  private final OidcSettings settings;
  private final SealedCookies cookies;

  Sessions(OidcSettings settings, SealedCookies cookies) {
    this.settings = settings;
    this.cookies = cookies;
  }

  /**
   * @throws Refusal if none of the user's groups has a right
   */
  void open(Context http, OpenIdProvider.User user) {
    List<String> groups = user.groups().stream().filter(settings.groups()::containsKey).toList();
    if (rightsOf(groups).scope(Right.READ).isEmpty()) {
      close(http);
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "%s has no rights here: %s"
              .formatted(
                  UserText.quote(user.name()),
                  user.groups().isEmpty()
                      ? "the provider names no groups in the claim " + settings.groupsClaim()
                      : "none of their groups is in access.oidc.groups"));
    }
    cookies.set(
        http,
        SESSION,
        new JWTClaimsSet.Builder().subject(user.name()).claim(GROUPS, groups),
        settings.sessionLength());
    cookies.remove(http, SIGNED_OUT);
  }

  void close(Context http) {
    cookies.remove(http, SESSION);
    cookies.set(http, SIGNED_OUT, new JWTClaimsSet.Builder(), Duration.ofDays(30));
  }

  /** If so the provider must ask who is there, or it would let the last user straight back in. */
  boolean wasClosed(Context http) {
    return cookies.open(http, SIGNED_OUT).isPresent();
  }

  Optional<Caller> callerOf(Context http) {
    return cookies
        .open(http, SESSION)
        .map(
            claims ->
                new Caller(
                    claims.getSubject(),
                    Caller.Proof.SESSION,
                    rightsOf((List<?>) claims.getClaim(GROUPS)),
                    claims.getExpirationTime().toInstant()));
  }

  private Rights rightsOf(List<?> groups) {
    return Rights.union(
        groups.stream()
            .map(group -> settings.groups().getOrDefault(group.toString(), Rights.DEFAULTS))
            .toList());
  }
}
