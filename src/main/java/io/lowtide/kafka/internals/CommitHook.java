package io.lowtide.kafka.internals;

import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * A store that holds nothing, and is there to be told that a commit is about to happen.
 *
 * <p>Kafka Streams has no public way to say so. It does flush every cached store before each
 * commit, whether for time, a rebalance or shutdown, and its own caches forward records then. This
 * takes the same route through two internal interfaces. The public alternative, a put into a cached
 * store for every tick, costs more than the rest of a tick's processing. Every topology test fails
 * if a new Kafka stops calling it.
 */
public final class CommitHook implements StateStore, CachedStateStore<Object, Object> {
  private final String name;
  private Runnable action = () -> {};
  private boolean open;

  private CommitHook(String name) {
    this.name = name;
  }

  public static String nameFor(String stage) {
    return stage + "-commit-hook";
  }

  /** Call from a processor's {@code init}. */
  public void attach(Runnable beforeCommit) {
    action = beforeCommit;
  }

  void detach() {
    action = () -> {};
  }

  @Override
  public void flushCache() {
    action.run();
  }

  @Override
  public void clearCache() {
    detach();
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Object, Object> listener, boolean oldValues) {
    return false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    detach();
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  /** Makes a stage's hook. There is nothing to cache or to log. */
  public record Builder(String name) implements StoreBuilder<CommitHook> {
    @Override
    public CommitHook build() {
      return new CommitHook(name);
    }

    @Override
    public StoreBuilder<CommitHook> withCachingEnabled() {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withCachingDisabled() {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withLoggingDisabled() {
      return this;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }
  }
}
