package io.lowtide.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.config.AccessSettings;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.AddressRange;
import io.lowtide.config.OidcSettings;
import io.lowtide.config.Rights;
import io.lowtide.config.UserText;
import io.lowtide.engine.BadInputException;
import io.lowtide.records.output.JsonRecords;
import java.net.InetAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Identifies the caller of a request, and refuses one who lacks the right that it needs. */
public final class AccessControl {
  static final int LONGEST_NAME = 200;

  /** IP addresses, and names that only a local resolver can give. Another site cannot use these. */
  private static final Pattern LOCAL_HOST = Pattern.compile("[^.]*|[\\d.]+|\\[.*]|.*\\.localhost");

  private final AccessSettings settings;
  private final Caller anonymous;
  private final List<String> hosts;
  private final @Nullable Sessions sessions;
  private final @Nullable SignInRoutes signIn;
  private final List<AddressRange> proxies;

  /**
   * @throws BadInputException if it would be open to a network without having been told so
   */
  public AccessControl(AccessSettings settings, InetAddress listening) {
    if (!listening.isLoopbackAddress() && !settings.namesUsers() && settings.anonymous() == null) {
      throw new BadInputException(
          "--host "
              + listening.getHostAddress()
              + " is open to the network, and no access is configured; set access.tokens, access.oidc or access.proxy,"
              + " or let anyone in with access.anonymous (LOWTIDE_ACCESS_ANONYMOUS=read or change)");
    }
    this.settings = settings;
    Right anyones =
        Objects.requireNonNullElse(
            settings.anonymous(), settings.namesUsers() ? Right.NONE : Right.CHANGE);
    anonymous = new Caller("anonymous", Caller.Proof.NONE, Rights.onAll(anyones), Instant.MAX);
    proxies =
        settings.proxy() == null
            ? List.of()
            : settings.proxy().from().stream().map(AddressRange::parse).toList();
    hosts = new ArrayList<>(settings.hosts());
    OidcSettings oidc = settings.oidc();
    if (oidc == null) {
      sessions = null;
      signIn = null;
    } else {
      URI page = URI.create(oidc.publicUrl());
      SealedCookies cookies = new SealedCookies(page, oidc.sessionSecret());
      sessions = new Sessions(oidc, cookies);
      signIn = new SignInRoutes(oidc, sessions, cookies);
      hosts.add(page.getHost());
    }
  }

  /** Adds the routes by which the page signs in and out. */
  public void addTo(JavalinDefaultRoutingApi routes) {
    routes.get("/auth/ways", this::waysToSignIn);
    if (signIn != null) {
      signIn.addTo(routes, AccessControl::requireOwnSite);
    }
  }

  private void waysToSignIn(Context http) {
    http.contentType(ContentType.APPLICATION_JSON)
        .result(
            JsonRecords.record(
                json -> {
                  json.writeBooleanField("token", !settings.tokens().isEmpty());
                  if (signIn != null) {
                    json.writeStringField("provider", signIn.address());
                    json.writeStringField("problem", signIn.problem(http).orElse(null));
                  }
                }));
  }

  /**
   * @throws Refusal unless the caller has the right on some portfolio
   */
  public Caller admit(Context http, Right needed) {
    if (!http.method().equals(HandlerType.GET)) {
      requireOwnSite(http);
    }
    Caller named = byToken(http).or(() -> bySession(http)).or(() -> byProxy(http)).orElse(null);
    Caller caller = named == null ? anonymous : named;
    if (caller.may(needed)) {
      // After DNS rebinding, another site's page can send the proxy's header, but no token or
      // cookie.
      if (named == null || byProxy(http).isPresent()) {
        requireKnownHost(http);
      }
      return caller;
    }
    throw named == null
        ? notSignedIn(http)
        : new Refusal(
            HttpStatus.FORBIDDEN,
            caller.name() + " has no right to " + needed.name().toLowerCase(Locale.ROOT));
  }

  private Optional<Caller> byToken(Context http) {
    String header = http.header("Authorization");
    if (header == null
        || settings.tokens().isEmpty()
        || !header.regionMatches(true, 0, "Bearer ", 0, 7)) {
      return Optional.empty();
    }
    byte[] given = header.substring(7).strip().getBytes(UTF_8);
    for (Map.Entry<String, AccessSettings.Token> token : settings.tokens().entrySet()) {
      if (MessageDigest.isEqual(given, token.getValue().secret().getBytes(UTF_8))) {
        return Optional.of(
            new Caller(
                token.getKey(), Caller.Proof.TOKEN, token.getValue().allRights(), Instant.MAX));
      }
    }
    // A proxy may pass on a bearer token of its own.
    return Optional.of(byProxy(http).orElseThrow(() -> notSignedIn(http)));
  }

  private Optional<Caller> bySession(Context http) {
    return sessions == null ? Optional.empty() : sessions.callerOf(http);
  }

  private Optional<Caller> byProxy(Context http) {
    AccessSettings.Proxy proxy = settings.proxy();
    if (proxy == null) {
      return Optional.empty();
    }
    // If the header is repeated, one value may be the client's own, so neither is trusted.
    List<String> names = Collections.list(http.req().getHeaders(proxy.header()));
    if (names.size() != 1
        || names.get(0).isBlank()
        || names.get(0).length() > LONGEST_NAME
        || !isFromProxy(http)) {
      return Optional.empty();
    }
    String name =
        UserText.printable(new String(names.get(0).getBytes(StandardCharsets.ISO_8859_1), UTF_8));
    return Optional.of(new Caller(name, Caller.Proof.PROXY, proxy.rightsOf(name), Instant.MAX));
  }

  private boolean isFromProxy(Context http) {
    AddressRange peer =
        AddressRange.parse(http.req().getRemoteAddr().replaceAll("[\\[\\]]|%.*", ""));
    return proxies.stream().anyMatch(range -> range.contains(peer));
  }

  /** Guards against DNS rebinding, in which another site's name is pointed at this machine. */
  private void requireKnownHost(Context http) {
    String host = String.valueOf(http.host()).toLowerCase(Locale.ROOT).replaceFirst(":\\d*$", "");
    if (!LOCAL_HOST.matcher(host).matches() && hosts.stream().noneMatch(host::equalsIgnoreCase)) {
      throw new Refusal(
          HttpStatus.FORBIDDEN, "Host " + UserText.quote(host) + " is not listed in access.hosts");
    }
  }

  private static void requireOwnSite(Context http) {
    String site = http.header("Sec-Fetch-Site");
    String origin = http.header("Origin");
    boolean own =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null || origin.replaceFirst("^https?://", "").equalsIgnoreCase(http.host());
    if (!own) {
      throw new Refusal(
          HttpStatus.FORBIDDEN, "Origin is another site, whose pages may not use this route");
    }
  }

  public static Refusal notSignedIn(Context http) {
    http.header("WWW-Authenticate", "Bearer");
    return new Refusal(
        HttpStatus.UNAUTHORIZED,
        http.header("Authorization") == null
            ? "sign in, or send Authorization with \"Bearer\" and a token"
            : "Authorization must be \"Bearer\" and a known token");
  }
}
