package io.lowtide.doubts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The newest dismissal of each kind of doubt, symbol and portfolio. */
public final class Dismissals {
  private final Map<List<String>, Dismissal> newest = new HashMap<>();
  private int count;

  /** Equal for two dismissals of which the later makes the earlier needless. */
  public static List<String> scopeOf(Dismissal dismissal) {
    return List.of(
        dismissal.doubt().name(),
        Objects.requireNonNullElse(dismissal.symbol(), ""),
        Objects.requireNonNullElse(dismissal.portfolio(), ""));
  }

  /** Returns whether it may end a doubt that no earlier one has. */
  public boolean add(Dismissal dismissal) {
    Dismissal before = newest.get(scopeOf(dismissal));
    boolean newer = before == null || dismissal.time() > before.time();
    if (newer) {
      newest.put(scopeOf(dismissal), dismissal);
      count++;
    }
    return newer;
  }

  public List<Dismissal> all() {
    return List.copyOf(newest.values());
  }

  /** How many have been added. */
  public int count() {
    return count;
  }

  public boolean end(Doubt doubt, @Nullable String symbol, @Nullable String book, long since) {
    return newest.values().stream().anyMatch(each -> each.ends(doubt, symbol, book, since));
  }
}
