package io.lowtide.engine.state;

import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * State that changes at every commit, kept as a log of batches. A write for each key would cost
 * thousands of changelog records a commit; this costs one, and a checkpoint now and then.
 */
public final class Journal<T> {
  private static final int GROWTH_BEFORE_CHECKPOINT = 10;
  private static final int LEAST_BYTES = 64 << 10;

  private final Storage.Slots<T> store;
  private final ToIntFunction<T> size;
  private int entries;
  private long bytes;
  private long checkpointBytes;
  private boolean outdated;

  /**
   * @param size of an entry, in bytes
   */
  public Journal(Storage.Slots<T> store, ToIntFunction<T> size) {
    this.store = store;
    this.size = size;
  }

  /** Gives what was stored, oldest first. Call this once, before anything else. */
  public void replay(Consumer<T> action) {
    for (T entry = store.get(0); entry != null; entry = store.get(entries)) {
      entries++;
      bytes += size.applyAsInt(entry);
      action.accept(entry);
    }
  }

  public void append(T entry) {
    store.put(entries++, entry);
    bytes += size.applyAsInt(entry);
  }

  /** The log holds something that has been forgotten, which a replay would bring back. */
  public void markOutdated() {
    outdated = true;
  }

  /**
   * Starts the log again if it has grown long, or is outdated.
   *
   * @param writeAll must {@link #append} the whole state
   */
  public void checkpointIfLong(Runnable writeAll) {
    if (!outdated && bytes < LEAST_BYTES + GROWTH_BEFORE_CHECKPOINT * checkpointBytes) {
      return;
    }
    outdated = false;
    int before = entries;
    entries = 0;
    bytes = 0;
    writeAll.run();
    checkpointBytes = bytes;
    for (int old = entries; old < before; old++) {
      store.put(old, null);
    }
  }
}
