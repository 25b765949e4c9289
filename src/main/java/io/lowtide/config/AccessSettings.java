package io.lowtide.config;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code access:}: who may read, and who may change limits and incidents.
 *
 * @param tokens by the name under which changes are audited
 * @param anonymous what anyone may do; null for everything on loopback while no token or proxy is
 *     configured, and otherwise nothing
 * @param hosts names, beside local ones, under which anonymous requests are answered
 */
public record AccessSettings(
    Map<String, Token> tokens,
    @Nullable Proxy proxy,
    @Nullable Right anonymous,
    Set<String> hosts) {
  public static final AccessSettings DEFAULTS = new AccessSettings(Map.of(), null, null, Set.of());

  private static final int SHORTEST_SECRET = 16;

  /** Each right includes those before it. */
  public enum Right {
    NONE,
    READ,
    ACKNOWLEDGE,
    CHANGE,
    APPROVE
  }

  public record Token(String secret, Right right) {
    public Token {
      if (!secret.matches("[!-~]{" + SHORTEST_SECRET + ",512}")) {
        throw new IllegalArgumentException(
            "secret must be 16 to 512 ASCII characters, with no space");
      }
    }

    @Override
    public String toString() {
      return "a token that may " + right;
    }
  }

  /**
   * A reverse proxy that signs users in. Everyone it names may read.
   *
   * @param header in which it gives the user's name
   * @param from its IP addresses or ranges; the header is ignored from any other
   * @param changers the names that may change too; {@code *} for all
   */
  public record Proxy(String header, Set<String> from, Set<String> changers) {
    public Proxy {
      if (!header.matches("[A-Za-z0-9-]+")) {
        throw new IllegalArgumentException("header must be the name of an HTTP header");
      }
      if (from.isEmpty()) {
        throw new IllegalArgumentException("from must list the proxy's addresses");
      }
      from.forEach(AddressRange::parse);
    }
  }

  public AccessSettings {
    if (tokens.values().stream().map(Token::secret).distinct().count() < tokens.size()) {
      throw new IllegalArgumentException("access.tokens must each have a secret of their own");
    }
  }

  public boolean namesUsers() {
    return !tokens.isEmpty() || proxy != null;
  }
}
