package io.lowtide.config;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code access.oidc}: sign-in with OpenID Connect.
 *
 * @param clientSecret null for a public client
 * @param publicUrl where users' browsers find the page; it is kept with a slash at its end
 * @param sessionSecret seals the cookies, and is the same on every instance
 * @param groups the rights of each of the provider's groups
 */
public record OidcSettings(
    String issuer,
    String clientId,
    @Nullable String clientSecret,
    String publicUrl,
    String sessionSecret,
    @Nullable Duration sessionLength,
    @Nullable List<String> scopes,
    @Nullable String nameClaim,
    @Nullable String groupsClaim,
    Map<String, Rights> groups) {

  private static final int SHORTEST_SECRET = 32;
  private static final Duration LONGEST_SESSION = Duration.ofDays(7);

  public OidcSettings {
    requireAddress("issuer", issuer);
    requireAddress("publicUrl", publicUrl);
    publicUrl = publicUrl.endsWith("/") ? publicUrl : publicUrl + "/";
    if (sessionSecret.length() < SHORTEST_SECRET) {
      throw new IllegalArgumentException(
          "sessionSecret must be at least " + SHORTEST_SECRET + " characters");
    }
    if (sessionLength != null
        && (sessionLength.toSeconds() < 1 || sessionLength.compareTo(LONGEST_SESSION) > 0)) {
      throw new IllegalArgumentException("sessionLength must be from 1s to 7d");
    }
    if (groups.isEmpty()) {
      throw new IllegalArgumentException("groups must give rights to at least one group");
    }
  }

  @Override
  public Duration sessionLength() {
    return requireNonNullElse(sessionLength, Duration.ofHours(10));
  }

  @Override
  public List<String> scopes() {
    return requireNonNullElse(scopes, List.of("profile"));
  }

  @Override
  public String nameClaim() {
    return requireNonNullElse(nameClaim, "preferred_username");
  }

  @Override
  public String groupsClaim() {
    return requireNonNullElse(groupsClaim, "groups");
  }

  /** Codes, secrets and cookies go to these addresses, so only loopback may do without TLS. */
  private static void requireAddress(String key, String text) {
    if (!isAddress(text)) {
      throw new IllegalArgumentException(
          key + " must be an https:// address with no query; http:// is for localhost only");
    }
  }

  private static boolean isAddress(String text) {
    try {
      URI address = new URI(text);
      return isPrivate(address)
          && address.getUserInfo() == null
          && address.getQuery() == null
          && address.getFragment() == null;
    } catch (URISyntaxException unreadable) {
      return false;
    }
  }

  /** Whether what is sent there is encrypted, or stays on the machine. */
  public static boolean isPrivate(URI address) {
    String host = requireNonNullElse(address.getHost(), "");
    return "https".equals(address.getScheme())
        ? !host.isEmpty()
        : "http".equals(address.getScheme())
            && host.matches("(.*\\.)?localhost|127(\\.\\d+){3}|\\[::1]");
  }

  @Override
  public String toString() {
    return "sign-in through " + issuer;
  }
}
