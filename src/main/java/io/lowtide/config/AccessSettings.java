package io.lowtide.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code access:}: who the users are, and what each may do.
 *
 * @param tokens by the name under which changes are audited
 * @param anonymous what anyone may do; null for change on loopback while no users are configured,
 *     and otherwise nothing
 * @param hosts names, beside local ones, under which anonymous requests are answered
 * @param fourEyes a change to a limit waits for a second user's approval
 */
public record AccessSettings(
    Map<String, Token> tokens,
    @Nullable Proxy proxy,
    @Nullable OidcSettings oidc,
    @Nullable Right anonymous,
    Set<String> hosts,
    boolean fourEyes) {

  public static final AccessSettings DEFAULTS =
      new AccessSettings(Map.of(), null, null, null, Set.of(), false);

  private static final int SHORTEST_SECRET = 16;

  public enum Right {
    NONE,
    READ,
    ACKNOWLEDGE,
    CHANGE,
    APPROVE;

    /** To approve does not include to change, so that there can be approvers who cannot propose. */
    boolean includes(Right other) {
      return this == APPROVE ? other != ACKNOWLEDGE && other != CHANGE : compareTo(other) >= 0;
    }
  }

  /**
   * @param right on all portfolios
   * @param rights on some
   */
  public record Token(String secret, @Nullable Right right, @Nullable Rights rights) {
    public Token {
      if (!secret.matches("[!-~]{" + SHORTEST_SECRET + ",512}")) {
        throw new IllegalArgumentException(
            "secret must be 16 to 512 ASCII characters, with no space");
      }
      if (right == null && rights == null) {
        throw new IllegalArgumentException("give right, for all portfolios, or rights, for some");
      }
    }

    public Rights allRights() {
      return Rights.union(
          List.of(
              Rights.onAll(Objects.requireNonNullElse(right, Right.NONE)),
              Objects.requireNonNullElse(rights, Rights.DEFAULTS)));
    }

    @Override
    public String toString() {
      return "a token with " + allRights();
    }
  }

  /**
   * A reverse proxy that signs users in.
   *
   * @param header in which it gives the user's name
   * @param from its IP addresses or ranges; the header is ignored from any other
   * @param changers the names that may change all portfolios; {@code *} for everyone
   * @param users the rights of each name, and under {@code *} those of everyone; if there are none,
   *     everyone may read all portfolios
   */
  public record Proxy(
      String header, Set<String> from, Set<String> changers, @Nullable Map<String, Rights> users) {
    public Proxy {
      if (!header.matches("[A-Za-z0-9-]+")) {
        throw new IllegalArgumentException("header must be the name of an HTTP header");
      }
      if (from.isEmpty()) {
        throw new IllegalArgumentException("from must list the proxy's addresses");
      }
      from.forEach(AddressRange::parse);
    }

    public Rights rightsOf(String user) {
      List<Rights> given = new ArrayList<>();
      for (String name : List.of(user, "*")) {
        given.add(
            users == null ? Rights.onAll(Right.READ) : users.getOrDefault(name, Rights.DEFAULTS));
        given.add(Rights.onAll(changers.contains(name) ? Right.CHANGE : Right.NONE));
      }
      return Rights.union(given);
    }
  }

  public AccessSettings {
    if (tokens.values().stream().map(Token::secret).distinct().count() < tokens.size()) {
      throw new IllegalArgumentException("access.tokens must each have a secret of their own");
    }
    if (fourEyes && anonymous != null && anonymous.compareTo(Right.CHANGE) >= 0) {
      throw new IllegalArgumentException(
          "access.fourEyes needs named users, so access.anonymous may not change or approve");
    }
    if (fourEyes && Rights.union(everyones(tokens, proxy, oidc)).approve().isEmpty()) {
      throw new IllegalArgumentException(
          "access.fourEyes needs a token, user or group with the right to approve");
    }
  }

  private static List<Rights> everyones(
      Map<String, Token> tokens, @Nullable Proxy proxy, @Nullable OidcSettings oidc) {
    List<Rights> all = new ArrayList<>();
    tokens.values().forEach(token -> all.add(token.allRights()));
    if (proxy != null && proxy.users() != null) {
      all.addAll(proxy.users().values());
    }
    if (oidc != null) {
      all.addAll(oidc.groups().values());
    }
    return all;
  }

  public boolean namesUsers() {
    return !tokens.isEmpty() || proxy != null || oidc != null;
  }
}
