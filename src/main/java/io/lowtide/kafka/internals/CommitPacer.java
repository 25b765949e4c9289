package io.lowtide.kafka.internals;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one stream thread commits. It does so early when it has nothing left to read, since
 * no result is seen before a commit. But a commit costs a round of work for every instrument that
 * moved, so a thread that is behind waits for the commit interval, or longer if commits are slow.
 *
 * <p>It acts as the thread polls, which is the one moment when all that was read has been
 * processed.
 */
public final class CommitPacer {
  /** Kafka Streams' own interval is raised to this, so that it leaves commits to the pacer. */
  public static final Duration LONGEST_WAIT = Duration.ofMillis(500);

  /** Long enough for the rest of a burst to be read. */
  private static final Duration QUIET_WAIT = Duration.ofMillis(10);

  /** A thread that is behind reads for this many times as long as its last commit took. */
  private static final int READING_OVER_COMMITTING = 4;

  private final BooleanSupplier isBusy;
  private final Runnable onBehind;
  private final LongSupplier nanoTime;
  private @Nullable Runnable askForCommit;
  private boolean hasRead;
  private long firstRead;
  private boolean committing;
  private long commitBegan;
  private long commitEnded;

  public CommitPacer(BooleanSupplier isBusy, Runnable onBehind, LongSupplier nanoTime) {
    this.onBehind = onBehind;
    this.isBusy = isBusy;
    this.nanoTime = nanoTime;
    commitBegan = nanoTime.getAsLong();
    commitEnded = commitBegan;
  }

  /** From the first record to its commit, while many instruments move. */
  public static Duration busyWait(Duration commitInterval) {
    return commitInterval.multipliedBy(2).dividedBy(5);
  }

  /** Any one task's request commits them all. */
  public void read(Runnable askForCommit) {
    if (!hasRead) {
      hasRead = true;
      firstRead = nanoTime.getAsLong();
    }
    this.askForCommit = askForCommit;
  }

  /** What a timer has done is committed at the interval. */
  public void timerRan(Runnable askForCommit) {
    this.askForCommit = askForCommit;
  }

  /** The work is being committed, or its task is closing. */
  public void settled() {
    askForCommit = null;
    hasRead = false;
    if (!committing) {
      committing = true;
      commitBegan = nanoTime.getAsLong();
    }
  }

  /** Waits no longer than until a commit is due, and then gives nothing so that it is made. */
  public <K, V> ConsumerRecords<K, V> poll(
      Consumer<K, V> consumer, Duration timeout, Duration commitInterval) {
    long now = nanoTime.getAsLong();
    if (committing) {
      committing = false;
      commitEnded = now;
    }
    if (askForCommit == null) {
      return consumer.poll(timeout);
    }
    Duration left =
        hasRead
            ? (isBusy.getAsBoolean() ? busyWait(commitInterval) : QUIET_WAIT)
                .minusNanos(now - firstRead)
            : commitInterval.minusNanos(now - commitEnded);
    if (left.toMillis() <= 0 && hasRead && !hasCaughtUp(consumer)) {
      long wait =
          Math.max(commitInterval.toNanos(), READING_OVER_COMMITTING * (commitEnded - commitBegan));
      left = Duration.ofNanos(firstRead + wait - now);
      if (now - firstRead >= commitInterval.toNanos()) {
        onBehind.run();
      }
    }
    if (left.toMillis() > 0) {
      return consumer.poll(ObjectUtils.min(left, timeout));
    }
    askForCommit.run();
    settled();
    return ConsumerRecords.empty();
  }

  /** As of the last fetch, so this never waits for the broker. */
  private static boolean hasCaughtUp(Consumer<?, ?> consumer) {
    return consumer.assignment().stream()
        .allMatch(partition -> consumer.currentLag(partition).orElse(0) <= 0);
  }
}
