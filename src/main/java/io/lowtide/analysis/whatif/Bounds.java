package io.lowtide.analysis.whatif;

import static java.util.Objects.requireNonNull;

import io.lowtide.limits.Limit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** How far limits may go: each up to its threshold, or no further if it is already over. */
final class Bounds {
  /** Allows for the rounding of a figure that a trade has not moved. */
  private static final double UNMOVED = 1 + 1e-10;

  private final Sandbox sandbox;
  private final Map<Limit, Double> most = new HashMap<>();
  private final Set<Limit> trusted = new HashSet<>();

  Bounds(Sandbox sandbox) {
    this.sandbox = sandbox;
    for (String name : sandbox.names()) {
      for (Limit limit : sandbox.limitsOver(name)) {
        most.computeIfAbsent(
            limit,
            unused -> {
              double now = sandbox.utilisation(limit);
              if (sandbox.isTrusted(limit)) {
                trusted.add(limit);
              }
              return Double.isNaN(now) ? Double.NaN : now > 1 ? now * UNMOVED : 1;
            });
      }
    }
  }

  /**
   * The first limit over a book that is now out of bounds, or can no longer be computed or trusted.
   */
  Optional<Limit> broken(String book) {
    return sandbox.limitsOver(book).stream().filter(this::isBroken).findFirst();
  }

  private boolean isBroken(Limit limit) {
    double allowed = requireNonNull(most.get(limit));
    double now = sandbox.utilisation(limit);
    // One that could not be computed before the trade is not the trade's doing.
    boolean over = Double.isNaN(allowed) ? now > 1 : !(now <= allowed);
    return over || (trusted.contains(limit) && !sandbox.isTrusted(limit));
  }
}
