package io.lowtide.kafka;

import io.lowtide.kafka.internals.CommitPacer;
import io.lowtide.kafka.topology.ProcessShare;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** Kafka Streams' clients, with two changes that it has no setting for. */
final class EngineClients implements KafkaClientSupplier {
  private final KafkaClientSupplier usual;
  private final Duration commitInterval;
  private final ProcessShare shared;
  private final boolean isExactlyOnce;

  EngineClients(StreamsConfig settings, Duration commitInterval, ProcessShare shared) {
    usual = settings.getKafkaClientSupplier();
    this.commitInterval = commitInterval;
    this.shared = shared;
    isExactlyOnce =
        settings
            .getString(StreamsConfig.PROCESSING_GUARANTEE_CONFIG)
            .equals(StreamsConfig.EXACTLY_ONCE_V2);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
    return standIn(Producer.class, new FencedWhenInDoubt(usual.getProducer(settings)));
  }

  /** Polls through its thread's {@link CommitPacer}, and shows {@link DirectHops} its work. */
  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    Consumer<byte[], byte[]> consumer = usual.getConsumer(settings);
    return standIn(
        Consumer.class,
        (proxy, method, args) ->
            method.getName().equals("poll")
                ? poll(consumer, (Duration) args[0])
                : call(consumer, method, args));
  }

  private ConsumerRecords<byte[], byte[]> poll(
      Consumer<byte[], byte[]> consumer, Duration timeout) {
    shared.hops().polling();
    ConsumerRecords<byte[], byte[]> records =
        shared.pacer().poll(consumer, timeout, commitInterval);
    if (isExactlyOnce) {
      shared.hops().polled(consumer);
    }
    return records;
  }

  @SuppressWarnings("unchecked") // It takes and gives whatever the client behind it does.
  private static <T> T standIn(Class<? super T> client, InvocationHandler handler) {
    return (T) Proxy.newProxyInstance(client.getClassLoader(), new Class<?>[] {client}, handler);
  }

  private static @Nullable Object call(Object client, Method method, Object[] args)
      throws Throwable {
    try {
      return method.invoke(client, args);
    } catch (InvocationTargetException wrapped) {
      throw Objects.requireNonNullElse(wrapped.getCause(), wrapped);
    }
  }

  @Override
  public Admin getAdmin(Map<String, Object> settings) {
    return usual.getAdmin(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return usual.getRestoreConsumer(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
    return usual.getGlobalConsumer(settings);
  }

  /**
   * Reports a timeout within a transaction, or any transaction after an abort, as being fenced.
   *
   * <p>After a timeout Streams keeps the producer and revives some tasks in place. A rebalance that
   * overtakes the revival forgets to rewind their input; and the other tasks carry on, though an
   * abort has undone their writes too. After being fenced it takes a new producer, which settles
   * the old transaction, and starts every task again from the committed offsets.
   */
  private static final class FencedWhenInDoubt implements InvocationHandler {
    private final Producer<?, ?> producer;
    private boolean aborted;

    FencedWhenInDoubt(Producer<?, ?> producer) {
      this.producer = producer;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
      aborted |= method.getName().equals("abortTransaction");
      return switch (method.getName()) {
        case "beginTransaction", "sendOffsetsToTransaction", "commitTransaction" -> {
          if (aborted) {
            throw new ProducerFencedException("an earlier transaction was aborted");
          }
          yield inTime(method, args);
        }
        case "partitionsFor" -> inTime(method, args);
        default -> call(producer, method, args);
      };
    }

    private @Nullable Object inTime(Method method, Object[] args) throws Throwable {
      try {
        return call(producer, method, args);
      } catch (TimeoutException late) {
        throw new ProducerFencedException("the transaction is given up: " + late.getMessage());
      }
    }
  }
}
