package io.lowtide.limits;

/**
 * Names of portfolios: {@code *} stands for any text within one level of the path, and {@code **}
 * for any text at all.
 */
public record PortfolioPattern(String text) {
  public static boolean isPattern(String name) {
    return name.indexOf('*') >= 0;
  }

  /** Not by a regular expression, whose time could grow exponentially with the stars. */
  public boolean matches(String name) {
    boolean[] matchedUpTo = new boolean[name.length() + 1];
    matchedUpTo[0] = true;
    for (int at = 0; at < text.length(); at++) {
      char wanted = text.charAt(at);
      if (wanted == '*') {
        boolean anyDepth = text.startsWith("**", at);
        for (int end = 1; end <= name.length(); end++) {
          matchedUpTo[end] |= matchedUpTo[end - 1] && (anyDepth || name.charAt(end - 1) != '/');
        }
      } else {
        for (int end = name.length(); end > 0; end--) {
          matchedUpTo[end] = matchedUpTo[end - 1] && name.charAt(end - 1) == wanted;
        }
        matchedUpTo[0] = false;
      }
    }
    return matchedUpTo[name.length()];
  }
}
