package io.lowtide.bench;

import java.time.Duration;

/**
 * How long and how large a run is.
 *
 * @param scale multiplies the instruments and the positions
 */
public record Plan(double scale, boolean quick) {
  long liveTicks() {
    return quick ? 2_000_000 : 12_000_000;
  }

  long warmUpTicks() {
    return quick ? 2_000_000 : 8_000_000;
  }

  long timedTicks() {
    return quick ? 3_000_000 : 12_000_000;
  }

  long textbookTicks() {
    return quick ? 50_000 : 1_000_000;
  }

  /** On busy cores the JIT compiler takes about this long over the path of a limit's event. */
  Duration loadWarmUp() {
    return Duration.ofSeconds(quick ? 4 : 45);
  }

  Duration load() {
    return Duration.ofSeconds(quick ? 6 : 30);
  }

  int loneTicks() {
    return quick ? 8 : 100;
  }

  Duration idle() {
    return Duration.ofSeconds(quick ? 4 : 20);
  }

  int heapMiB() {
    return (int) (1024 * Math.max(1, scale));
  }
}
