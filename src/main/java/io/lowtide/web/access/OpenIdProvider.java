package io.lowtide.web.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jwt.JWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.Prompt;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import io.javalin.http.HttpStatus;
import io.lowtide.config.OidcSettings;
import io.lowtide.config.UserText;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * The authorisation code flow. The provider's addresses and keys are read at each sign-in and at no
 * other time, so one that is down stops only sign-ins, and a new key holds at once.
 */
final class OpenIdProvider {
  private static final int WAIT_MILLIS = 5_000;
  private static final int MOST_KEY_BYTES = 1 << 20;

  /** A provider that hangs must not take the threads of those who are signed in. */
  private static final int MOST_AT_ONCE = 20;

  /** What ties the provider's answer to the browser that asked. */
  record Attempt(State state, Nonce nonce, CodeVerifier verifier) {}

  record User(String name, List<String> groups) {}

  private interface Exchange<T> {
    T with(OIDCProviderMetadata provider)
        throws IOException, GeneralException, ParseException, JOSEException, BadJOSEException;
  }

  private final OidcSettings settings;
  private final ClientID client;
  private final URI callback;
  private final Semaphore places = new Semaphore(MOST_AT_ONCE);

  OpenIdProvider(OidcSettings settings, URI callback) {
    this.settings = settings;
    this.callback = callback;
    client = new ClientID(settings.clientId());
  }

  /**
   * Where to send the browser.
   *
   * @param afresh the provider must ask who is there, even if it knows
   */
  URI signInPage(Attempt attempt, boolean afresh) {
    Scope scope = Scope.parse("openid " + String.join(" ", settings.scopes()));
    return ask(
        provider ->
            new AuthenticationRequest.Builder(ResponseType.CODE, scope, client, callback)
                .endpointURI(provider.getAuthorizationEndpointURI())
                .state(attempt.state())
                .nonce(attempt.nonce())
                .codeChallenge(attempt.verifier(), CodeChallengeMethod.S256)
                .prompt(afresh ? new Prompt(Prompt.Type.LOGIN) : null)
                .build()
                .toURI());
  }

  User userOf(AuthorizationCode code, Attempt attempt) {
    IDTokenClaimsSet claims =
        ask(
            provider -> {
              JWT token = redeem(provider, code, attempt.verifier());
              JWKSet keys =
                  JWKSet.load(
                      provider.getJWKSetURI().toURL(), WAIT_MILLIS, WAIT_MILLIS, MOST_KEY_BYTES);
              return new IDTokenValidator(
                      provider.getIssuer(),
                      client,
                      new JWSVerificationKeySelector<>(
                          JWSAlgorithm.Family.SIGNATURE, new ImmutableJWKSet<>(keys)),
                      null)
                  .validate(token, attempt.nonce());
            });
    String name = claims.getStringClaim(settings.nameClaim());
    if (name == null || name.isBlank() || name.length() > AccessControl.LONGEST_NAME) {
      throw failed(
          "gave no name in the claim %s; access.oidc.nameClaim chooses another"
              .formatted(settings.nameClaim()));
    }
    Object groups = claims.getClaim(settings.groupsClaim());
    return new User(
        UserText.printable(name),
        (groups instanceof List<?> several ? several.stream() : Stream.ofNullable(groups))
            .map(String::valueOf)
            .distinct()
            .toList());
  }

  private JWT redeem(OIDCProviderMetadata provider, AuthorizationCode code, CodeVerifier verifier)
      throws IOException, GeneralException {
    URI endpoint = provider.getTokenEndpointURI();
    AuthorizationCodeGrant grant = new AuthorizationCodeGrant(code, callback, verifier);
    String secret = settings.clientSecret();
    HTTPRequest request =
        (secret == null
                ? new TokenRequest.Builder(endpoint, client, grant)
                : new TokenRequest.Builder(
                    endpoint, new ClientSecretBasic(client, new Secret(secret)), grant))
            .build()
            .toHTTPRequest();
    request.setConnectTimeout(WAIT_MILLIS);
    request.setReadTimeout(WAIT_MILLIS);
    request.setFollowRedirects(false);
    TokenResponse response = OIDCTokenResponseParser.parse(request.send());
    if (!response.indicatesSuccess()) {
      // Its description is left out, since some providers quote the request in it.
      String error = response.toErrorResponse().getErrorObject().getCode();
      throw failed(
          "refused to give a token: "
              + (error == null
                  ? "status " + response.toErrorResponse().getErrorObject().getHTTPStatusCode()
                  : UserText.quote(error)));
    }
    JWT token = ((OIDCTokenResponse) response).getOIDCTokens().getIDToken();
    if (token == null) {
      throw failed("gave no ID token");
    }
    return token;
  }

  private <T> T ask(Exchange<T> exchange) {
    if (!places.tryAcquire()) {
      throw failed("has yet to answer " + MOST_AT_ONCE + " other sign-ins; try again shortly");
    }
    try {
      return exchange.with(discover());
    } catch (IOException down) {
      throw failed("cannot be reached (" + down.getMessage() + "); try again shortly");
    } catch (BadJOSEException | JOSEException invalid) {
      throw failed("gave an ID token that is not valid: " + invalid.getMessage());
    } catch (GeneralException | ParseException unreadable) {
      throw failed("gave an answer that cannot be used: " + unreadable.getMessage());
    } finally {
      places.release();
    }
  }

  private OIDCProviderMetadata discover() throws IOException, GeneralException {
    OIDCProviderMetadata provider =
        OIDCProviderMetadata.resolve(new Issuer(settings.issuer()), WAIT_MILLIS, WAIT_MILLIS);
    if (!Stream.of(
            provider.getAuthorizationEndpointURI(),
            provider.getTokenEndpointURI(),
            provider.getJWKSetURI())
        .allMatch(address -> address != null && OidcSettings.isPrivate(address))) {
      throw failed("does not list https:// addresses for signing in, tokens and keys");
    }
    return provider;
  }

  private Refusal failed(String how) {
    return new Refusal(
        HttpStatus.BAD_GATEWAY, "the sign-in provider " + settings.issuer() + " " + how);
  }
}
