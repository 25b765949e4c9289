package io.lowtide.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import com.nimbusds.jwt.EncryptedJWT;
import com.nimbusds.jwt.JWTClaimsSet;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.net.URI;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Optional;

/**
 * Cookies that a browser can neither read nor make. Any instance with the same secret can open
 * them, so nothing of a sign-in is kept on a server.
 */
final class SealedCookies {
  /** A browser silently drops a cookie of over 4,096 bytes, its name included. */
  private static final int LONGEST = 4_000;

  private final URI page;
  private final byte[] key;

  SealedCookies(URI page, String secret) {
    this.page = page;
    try {
      key = MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  void set(Context http, String name, JWTClaimsSet.Builder claims, Duration life) {
    EncryptedJWT sealed =
        new EncryptedJWT(
            new JWEHeader(JWEAlgorithm.DIR, EncryptionMethod.A256GCM),
            claims
                .audience(page + name)
                .expirationTime(Date.from(Instant.now().plus(life)))
                .build());
    try {
      sealed.encrypt(new DirectEncrypter(key));
    } catch (JOSEException impossible) {
      throw new IllegalStateException(impossible);
    }
    if (sealed.serialize().length() > LONGEST) {
      throw new Refusal(HttpStatus.BAD_REQUEST, "you are in more groups than a cookie can hold");
    }
    write(http, name, sealed.serialize(), life);
  }

  /** Empty if it is absent, has expired, or was not sealed here under this name. */
  Optional<JWTClaimsSet> open(Context http, String name) {
    String value = http.cookie(name);
    if (value == null || value.length() > LONGEST) {
      return Optional.empty();
    }
    try {
      EncryptedJWT sealed = EncryptedJWT.parse(value);
      sealed.decrypt(new DirectDecrypter(key));
      return Optional.of(sealed.getJWTClaimsSet())
          .filter(claims -> claims.getAudience().contains(page + name))
          .filter(claims -> claims.getExpirationTime().toInstant().isAfter(Instant.now()));
    } catch (ParseException | JOSEException | RuntimeException notOurs) {
      return Optional.empty();
    }
  }

  void remove(Context http, String name) {
    write(http, name, "", Duration.ZERO);
  }

  /** Lax, since the provider's redirect comes from another site and must carry the cookie. */
  private void write(Context http, String name, String value, Duration life) {
    http.res()
        .addHeader(
            "Set-Cookie",
            "%s=%s; Path=%s; Max-Age=%s; HttpOnly; SameSite=Lax%s"
                .formatted(
                    name,
                    value,
                    page.getRawPath(),
                    life.toSeconds(),
                    page.getScheme().equals("https") ? "; Secure" : ""));
  }
}
