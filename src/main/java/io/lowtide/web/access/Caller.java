package io.lowtide.web.access;

import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Rights;
import io.lowtide.config.Scope;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** Who makes a request, and what they may do. */
public final class Caller {
  /** How the caller was identified. */
  public enum Proof {
    NONE,
    TOKEN,
    SESSION,
    PROXY
  }

  private final String name;
  private final Proof proof;
  private final Instant expires;
  private final Map<Right, Scope> scopes = new EnumMap<>(Right.class);

  Caller(String name, Proof proof, Rights rights, Instant expires) {
    this.name = name;
    this.proof = proof;
    this.expires = expires;
    for (Right right : Right.values()) {
      scopes.put(right, rights.scope(right));
    }
  }

  /** As it goes into the audit trail. */
  public String name() {
    return name;
  }

  public Proof proof() {
    return proof;
  }

  public boolean isAnonymous() {
    return proof == Proof.NONE;
  }

  public boolean hasExpired() {
    return !Instant.now().isBefore(expires);
  }

  public Scope scope(Right right) {
    return Objects.requireNonNull(scopes.get(right));
  }

  /** Whether the caller has a right on any portfolio at all. */
  public boolean may(Right needed) {
    return !scope(needed).isEmpty();
  }

  /**
   * @param portfolio a name, or a limit's pattern, all of whose portfolios the right must cover
   */
  public boolean may(Right needed, String portfolio) {
    return scope(needed).covers(portfolio);
  }

  public boolean reads(String portfolio) {
    return may(Right.READ, portfolio);
  }
}
