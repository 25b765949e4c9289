package io.lowtide.math;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Arrays;

/**
 * One copy in a process of arrays that are equal. Every risk partition has every instrument's
 * returns, and what follows from them. An array that is given here must never change.
 */
public final class SharedArrays {
  // By hash. Of two that differ and have the same, the second is not shared.
  private static final Cache<Integer, double[]> DOUBLES = whileInUse();
  private static final Cache<Integer, int[]> INTS = whileInUse();

  private SharedArrays() {}

  private static <T> Cache<Integer, T> whileInUse() {
    return Caffeine.newBuilder().weakValues().executor(Runnable::run).build();
  }

  public static double[] of(double[] values) {
    double[] known = DOUBLES.get(Arrays.hashCode(values), hash -> values);
    return Arrays.equals(known, values) ? known : values;
  }

  public static int[] of(int[] values) {
    int[] known = INTS.get(Arrays.hashCode(values), hash -> values);
    return Arrays.equals(known, values) ? known : values;
  }
}
