package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import io.lowtide.Json;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.limits.LimitState;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps of a sign-in, one request at a time, with a proxy's public URL. */
class SignInTest {
  private static final String PAGE = "https://risk.example/lowtide/";
  private static final String GROUPS =
      "{equity: {change: [fund/equity]}, heads: {approve: [fund]}}";
  private static final String TRADER = "'preferred_username': 'trader', 'groups': ['equity']";
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  @AutoClose private static final LocalProvider PROVIDER = new LocalProvider();
  @AutoClose private static final TestServer SERVER = new TestServer(environment());

  private static Map<String, String> environment() {
    return PROVIDER.environment(PAGE, GROUPS);
  }

  @AfterEach
  void restoreKeys() {
    PROVIDER.otherKeys = null;
    PROVIDER.idToken = null;
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  /** The public URL itself is never called: as a proxy would, this calls the server. */
  private static HttpResponse<String> get(String path, String cookies) {
    return send(
        HttpRequest.newBuilder(URI.create(SERVER.client().address() + "/" + path.replace(PAGE, "")))
            .header("Cookie", cookies));
  }

  private static String next(HttpResponse<String> redirect) {
    return redirect.headers().firstValue("Location").orElseThrow();
  }

  private static String cookies(HttpResponse<String> answer) {
    return answer.headers().allValues("Set-Cookie").stream()
        .map(cookie -> cookie.substring(0, cookie.indexOf(';')))
        .filter(cookie -> !cookie.endsWith("="))
        .collect(Collectors.joining("; "));
  }

  /** The address to which the provider returns the browser. */
  private static String callback(HttpResponse<String> begun, String claims) {
    String json = "{" + claims.replace('\'', '"') + "}";
    return next(
        send(
            HttpRequest.newBuilder(URI.create(next(begun)))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        "username=someone&claims=" + URLEncoder.encode(json, UTF_8)))));
  }

  private static HttpResponse<String> signIn(String claims) {
    HttpResponse<String> begun = get("auth/sign-in?view=limits", "");
    return get(callback(begun, claims), cookies(begun));
  }

  private static void assertRefused(HttpResponse<String> finished, String why) {
    assertThat(next(finished)).isEqualTo(PAGE + "#/sign-in");
    assertThat(get("api/v1/desk", cookies(finished)).statusCode()).isEqualTo(401);
    assertThat(Json.parse(get("auth/ways", cookies(finished)).body()).path("problem").asText())
        .contains(why);
  }

  @Test
  void aUserGetsTheRightsOfAllTheirGroupsInACookieThatOnlyThePagesAddressReceives() {
    assertThat(next(get("auth/sign-in", "")))
        .contains("response_type=code", "code_challenge_method=S256", "nonce=", "state=")
        .contains("redirect_uri=" + URLEncoder.encode(PAGE + "auth/callback", UTF_8));

    HttpResponse<String> finished =
        signIn("'preferred_username': 'desk-head', 'groups': ['staff', 'equity', 'heads']");

    assertThat(next(finished)).isEqualTo(PAGE + "#/limits");
    assertThat(finished.headers().allValues("Set-Cookie"))
        .anyMatch(
            cookie ->
                cookie.startsWith("lowtide-session=")
                    && cookie.endsWith(
                        "; Path=/lowtide/; Max-Age=36000; HttpOnly; SameSite=Lax; Secure"));
    JsonNode desk = Json.parse(get("api/v1/desk", cookies(finished)).body());
    assertThat(desk.path("user").asText()).isEqualTo("desk-head");
    assertThat(desk.path("rights").toString().replace('"', '\''))
        .isEqualTo(
            "{'read':['fund'],'acknowledge':['fund/equity'],'change':['fund/equity'],'approve':['fund']}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        TRADER + ", 'aud': 'another-client' | audience",
        TRADER + ", 'iss': 'https://other.example' | issuer",
        TRADER + ", 'nonce': 'of-another-sign-in' | nonce",
        TRADER + ", 'iat': 4000000000 | issue time",
        "'groups': ['equity'] | no name in the claim preferred_username",
        "'preferred_username': 'trader' | no groups in the claim groups",
      })
  void anIdTokenThatIsNotForThisSignInOrLacksAClaimOpensNoSession(String claims, String why) {
    assertRefused(signIn(claims), why);
  }

  @Test
  void anIdTokenOpensASessionOnlyUntilItExpires() {
    assertThat(next(signInWithTokenThatHasLeft(Duration.ofMinutes(5)))).isEqualTo(PAGE + "#/");
    assertRefused(signInWithTokenThatHasLeft(Duration.ofMinutes(-5)), "Expired");
  }

  private static HttpResponse<String> signInWithTokenThatHasLeft(Duration time) {
    HttpResponse<String> begun = get("auth/sign-in", "");
    Map<String, Object> claims = LocalProvider.claims("trader", "equity");
    claims.put("nonce", next(begun).replaceFirst(".*[?&]nonce=([^&]*).*", "$1"));
    PROVIDER.idToken = PROVIDER.sign(claims, time);
    return get(callback(begun, TRADER), cookies(begun));
  }

  @Test
  void anIdTokenThatTheProvidersKeysDidNotSignOpensNoSession() throws Exception {
    PROVIDER.otherKeys = new JWKSet(new RSAKeyGenerator(2048).keyID("fund").generate());

    assertRefused(signIn(TRADER), "Invalid signature");
  }

  @Test
  void aCodeCountsOnlyInTheBrowserAndTheSignInThatAskedForIt() {
    HttpResponse<String> first = get("auth/sign-in", "");
    HttpResponse<String> second = get("auth/sign-in", "");
    String callback = callback(first, TRADER);

    assertRefused(get(callback, cookies(second)), "did not begin in this browser");
    String state = next(second).replaceFirst(".*[?&]state=([^&]*).*", "$1");
    assertRefused(
        get(callback.replaceFirst("state=[^&]*", "state=" + state), cookies(second)),
        "refused to give a token: \"invalid_grant\"");
    assertRefused(
        get("auth/callback?error=access_denied&state=" + state, cookies(second)), "access_denied");
  }

  @Test
  void aSessionHoldsOnEveryInstanceWithTheSecretAndNoOtherCookiePassesForOne() {
    String session = cookies(signIn(TRADER));
    Map<String, String> otherSecret = environment();
    otherSecret.put("LOWTIDE_ACCESS_OIDC_SESSION_SECRET", "x".repeat(32));
    try (TestServer twin = new TestServer(environment());
        TestServer other = new TestServer(otherSecret)) {
      assertThat(twin.client().with("Cookie", session).get("desk").status()).isEqualTo(200);
      assertThat(other.client().with("Cookie", session).get("desk").status()).isEqualTo(401);
    }
    String attempt = cookies(get("auth/sign-in", "")).replaceFirst("^[^=]*", "lowtide-session");
    for (String cookie : new String[] {attempt, session + "A", "lowtide-session=a.b.c.d.e"}) {
      assertThat(get("api/v1/desk", cookie).statusCode()).isEqualTo(401);
    }
  }

  @Test
  void anotherSiteCanNeitherUseASessionNorEndIt() {
    SERVER.limit("cap", "fund/equity", LimitState.BREACH, 120);
    SERVER.heartbeat(Duration.ZERO);
    Client user = SERVER.client().with("Cookie", cookies(signIn(TRADER)));
    Client sibling = user.with("Sec-Fetch-Site", "same-site");
    Client own = user.with("Sec-Fetch-Site", "same-origin");

    assertThat(sibling.post("incidents/first/acknowledge", "{}").status()).isEqualTo(403);
    assertThat(sibling.post("/auth/sign-out", "").status()).isEqualTo(403);
    assertThat(SERVER.written).isEmpty();
    assertThat(own.post("incidents/first/acknowledge", "{}").status()).isEqualTo(200);
    assertThat(own.post("/auth/sign-out", "").status()).isEqualTo(204);
  }

  @Test
  void anInstanceStartsAndServesSessionsWhileTheProviderIsDown() throws IOException {
    String session = cookies(signIn(TRADER));
    LocalProvider gone = new LocalProvider();
    Map<String, String> environment = gone.environment(PAGE, GROUPS);
    gone.close();

    try (TestServer server = new TestServer(environment)) {
      assertThat(server.client().with("Cookie", session).get("risk").status()).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ISSUER, http://login.example, issuer must be an https:// address",
    "PUBLIC_URL, risk.example, publicUrl must be an https:// address",
    "SESSION_SECRET, hunter, sessionSecret must be at least 32 characters",
    "SESSION_LENGTH, 8d, sessionLength must be from 1s to 7d",
    "GROUPS, '{desk: {read: [fund/*]}}', read must list portfolios",
    "GROUPS, '{desk: {write: [fund]}}', unknown key access.oidc.groups.desk.write",
  })
  void aBadSettingIsNamedAndNoSecretIsShown(String key, String value, String error) {
    Map<String, String> environment = environment();
    environment.put("LOWTIDE_ACCESS_OIDC_" + key, value);

    assertThatThrownBy(() -> ConfigLoader.load(null, environment))
        .hasMessageContaining(error)
        .hasMessageNotContainingAny("hunter", "0123456789abcdef");
    assertThat(SERVER.view.config().toString()).doesNotContain("0123456789abcdef");
  }
}
