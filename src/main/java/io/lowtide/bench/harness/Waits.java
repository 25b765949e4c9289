package io.lowtide.bench.harness;

import io.lowtide.engine.OperatingException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;

/** Polls and sleeps, with a deadline. */
public final class Waits {
  private static final Duration LONGEST = Duration.ofMinutes(15);
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);
  private static final double IDLE_CORES = 0.3;

  private Waits() {}

  public static void until(String what, BooleanSupplier done) {
    Instant deadline = Instant.now().plus(LONGEST);
    while (!done.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        throw new OperatingException("gave up waiting for " + what, null);
      }
      sleep(BETWEEN_LOOKS);
    }
  }

  public static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new OperatingException("stopped", stopped);
    }
  }

  public static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  /** Lets the last contender finish what it does in the background, but for ten seconds at most. */
  public static void untilMachineIsIdle() {
    for (int look = 0; look < 20; look++) {
      double before = LinuxProc.idleSeconds();
      sleep(Duration.ofMillis(500));
      double busyCores =
          Runtime.getRuntime().availableProcessors() - 2 * (LinuxProc.idleSeconds() - before);
      if (!(busyCores > IDLE_CORES)) {
        return;
      }
    }
  }
}
