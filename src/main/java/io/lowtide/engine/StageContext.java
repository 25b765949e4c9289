package io.lowtide.engine;

import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Storage;
import io.lowtide.engine.state.Store;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * All that a stage may touch outside itself. Kafka Streams and the in-memory runner each give one.
 */
public interface StageContext {
  EngineConfig config();

  int partition();

  /** Of the hops, for a symbol, book or portfolio. Stored state depends on it. */
  int partitionOf(String name);

  /** In nanoseconds since the epoch. */
  long wallClock();

  Storage storage();

  Outputs outputs();

  DashboardOutputs dashboard();

  /** Null if none is kept. Call it once for a stage, since it remembers what it has sent. */
  @Nullable HistoryOutputs history();

  Host host();

  /** For waiting on the wall clock. */
  Timer timer(Duration period, Runnable action);

  /**
   * For work that is done in shares. A runner with nothing else to do need not pause between them.
   */
  Timer work(Duration pause, Runnable share);

  /**
   * Messages from one partition to another arrive once each, in the order sent.
   *
   * @param partition or {@link Hop#ALL}
   * @param step of the load that the message is a part of, if any
   */
  <M extends Message> void send(Hop<M> hop, int partition, @Nullable LoadStep step, M message);

  default <M extends Message> void send(Hop<M> hop, int partition, M message) {
    send(hop, partition, null, message);
  }

  default <T> PrefixedStore<T> table(Store store, String name, Class<T> type) {
    return new PrefixedStore<>(storage().values(store, type), name);
  }

  /** A table that is read only when the stage is made. */
  default <T> PrefixedStore<T> backup(Store store, String name, Class<T> type) {
    return new PrefixedStore<>(storage().backup(store, type), name);
  }
}
