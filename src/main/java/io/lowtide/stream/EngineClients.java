package io.lowtide.stream;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Kafka Streams' clients, with a producer that reports a timeout within a transaction as being
 * fenced.
 *
 * <p>After a timeout Streams keeps the producer, whose transaction may still be open, and revives
 * the tasks in place. A rebalance that overtakes the revival forgets to rewind their input, and
 * what they had fetched is lost. After being fenced it takes a new producer, which settles the old
 * transaction, and starts again from the committed offsets.
 */
record EngineClients(KafkaClientSupplier usual) implements KafkaClientSupplier {
  private static final Set<String> MID_TRANSACTION =
      Set.of("partitionsFor", "sendOffsetsToTransaction", "commitTransaction");

  @Override
  @SuppressWarnings("unchecked") // It takes whatever the producer behind it does.
  public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
    Producer<byte[], byte[]> producer = usual.getProducer(settings);
    return (Producer<byte[], byte[]>)
        Proxy.newProxyInstance(
            Producer.class.getClassLoader(),
            new Class<?>[] {Producer.class},
            (proxy, method, args) -> call(producer, method, args));
  }

  private static @Nullable Object call(Producer<?, ?> producer, Method method, Object[] args)
      throws Throwable {
    try {
      return method.invoke(producer, args);
    } catch (InvocationTargetException wrapped) {
      Throwable failure = Objects.requireNonNullElse(wrapped.getCause(), wrapped);
      throw failure instanceof TimeoutException && MID_TRANSACTION.contains(method.getName())
          ? new ProducerFencedException("the transaction is given up: " + failure.getMessage())
          : failure;
    }
  }

  @Override
  public Admin getAdmin(Map<String, Object> settings) {
    return usual.getAdmin(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    return usual.getConsumer(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return usual.getRestoreConsumer(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
    return usual.getGlobalConsumer(settings);
  }
}
