package io.lowtide.config;

import java.util.Collection;
import java.util.List;

/**
 * Some portfolios, each with all beneath it.
 *
 * @param roots in order of name, none beneath another; only {@link #EVERY} for all portfolios
 */
public record Scope(List<String> roots) {
  public static final String EVERY = "*";
  public static final Scope ALL = new Scope(List.of(EVERY));

  public static Scope of(Collection<String> names) {
    return names.contains(EVERY)
        ? ALL
        : new Scope(
            names.stream()
                .filter(name -> names.stream().noneMatch(other -> isBeneath(name, other)))
                .distinct()
                .sorted()
                .toList());
  }

  public boolean isAll() {
    return equals(ALL);
  }

  public boolean isEmpty() {
    return roots.isEmpty();
  }

  /**
   * @param portfolio a name, or a pattern, which is covered only if all that it could match is
   */
  public boolean covers(String portfolio) {
    for (String root : roots) {
      if (root.equals(EVERY) || root.equals(portfolio) || isBeneath(portfolio, root)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isBeneath(String name, String root) {
    return name.startsWith(root) && name.startsWith("/", root.length());
  }
}
