package io.lowtide.bench.harness;

/**
 * How long and how large a run is.
 *
 * @param scale multiplies the instruments and the positions
 * @param quick one round for three, and fewer figures; what is measured is warmed up and timed
 *     alike
 */
public record BenchSize(double scale, boolean quick) {
  public static final long WARM_UP_TICKS = 8_000_000;
  public static final long TIMED_TICKS = 6_000_000;

  public int rounds() {
    return quick ? 1 : 3;
  }

  public int heapMiB() {
    return (int) (1024 + 128 * Math.max(0, scale - 1));
  }
}
