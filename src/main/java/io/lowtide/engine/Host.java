package io.lowtide.engine;

import io.lowtide.market.Nanos;
import io.lowtide.portfolio.CorrelationMatrix;
import io.lowtide.portfolio.SuppliedCorrelations;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** What the stages of one process share. No figure depends on it. */
public final class Host {
  /** A smaller matrix is factored in less time than a commit takes. */
  private static final int LARGE_MATRIX = 150;

  private final Executor background;
  private final LongSupplier nanoTime;
  private final AtomicLong newestTick = new AtomicLong(Nanos.NONE);
  private volatile long busyUntil;
  private volatile long pressedUntil;
  private volatile long behindSince = Nanos.NONE;
  private WeakReference<Factoring> lastFactoring = new WeakReference<>(null);

  public record Factoring(
      CorrelationMatrix matrix, CompletableFuture<SuppliedCorrelations> result) {}

  /**
   * @param background for work that must not hold up ticks
   * @param nanoTime from any origin
   */
  public Host(Executor background, LongSupplier nanoTime) {
    this.background = background;
    this.nanoTime = nanoTime;
    busyUntil = nanoTime.getAsLong();
    pressedUntil = busyUntil;
  }

  public Executor background() {
    return background;
  }

  /** The newest tick time that any stage here has seen. */
  public long newestTick() {
    return newestTick.get();
  }

  public void sawTick(long time) {
    newestTick.accumulateAndGet(time, Math::max);
  }

  /** The wall clock from which input has waited too long; {@link Nanos#NONE} if it has not. */
  public long behindSince() {
    return behindSince;
  }

  /** Told from outside, since a stage cannot see what waits for the others. */
  public void setBehindSince(long wallClock) {
    behindSince = wallClock;
  }

  public boolean isBusy() {
    return nanoTime.getAsLong() - busyUntil < 0;
  }

  /** A stage has just had much to do in one commit. */
  public void markBusy() {
    busyUntil = nanoTime.getAsLong() + Nanos.SECOND;
  }

  public boolean isPressed() {
    return nanoTime.getAsLong() - pressedUntil < 0;
  }

  /** A thread has been reading for a whole commit interval, and has still not caught up. */
  public void markPressed() {
    pressedUntil = nanoTime.getAsLong() + Nanos.SECOND;
  }

  /** Factors a large matrix in the background, and once for all partitions. */
  public synchronized Factoring factor(CorrelationMatrix matrix, boolean repair) {
    Factoring last = lastFactoring.get();
    if (last != null && last.matrix().isSameAs(matrix)) {
      return last;
    }
    Executor where = matrix.size() < LARGE_MATRIX ? Runnable::run : background;
    Factoring begun =
        new Factoring(matrix, CompletableFuture.supplyAsync(() -> matrix.factor(repair), where));
    lastFactoring = new WeakReference<>(begun);
    return begun;
  }
}
