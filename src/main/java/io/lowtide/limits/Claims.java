package io.lowtide.limits;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Decides which of two changes to one thing is made. Every instance gives it the same claims in the
 * same order, and it reads no clock, so they all decide alike.
 */
public final class Claims {
  public static final Duration KEPT = Duration.ofDays(1);

  /** When each key was claimed, the earliest first. */
  private final Map<Long, Long> claimed = new LinkedHashMap<>();

  /** Grants all of its keys, or none. */
  public synchronized boolean grant(Claim claim) {
    Iterator<Long> times = claimed.values().iterator();
    while (times.hasNext() && times.next() < claim.time() - KEPT.toNanos()) {
      times.remove();
    }
    if (claim.keys().stream()
        .map(claimed::get)
        .anyMatch(time -> time != null && time >= claim.lapsedBefore())) {
      return false;
    }
    claim.keys().forEach(claimed::remove);
    claim.keys().forEach(key -> claimed.put(key, claim.time()));
    return true;
  }
}
