package io.lowtide.kafka;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.OperatingException;
import io.lowtide.records.output.Delivery;
import io.lowtide.records.output.Output;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands the records of some outputs to one receiver, in order and at least once. It has a consumer
 * group of its own, so one instance delivers for all, a restart carries on where it stopped, and a
 * receiver that is down holds up nothing else.
 */
public final class EventRelay implements Runnable, ConsumerRebalanceListener {
  private static final Logger LOG = LoggerFactory.getLogger(EventRelay.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final int MOST_WAITING = 100;

  public interface Receiver {
    /**
     * @param attempt counted from 1, for the first of the records
     */
    Delivery take(List<Delivery.Published> waiting, int attempt) throws InterruptedException;
  }

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<String> topics;
  private final Receiver receiver;
  private final Runnable duty;
  private final long startedAt = System.currentTimeMillis();
  private final List<ConsumerRecord<byte[], byte[]>> waiting = new ArrayList<>();
  private int attempts;
  private Instant resumeAt = Instant.MIN;

  /**
   * A new receiver gets what is published from now on.
   *
   * @param duty is done between polls by one instance: that which reads the first partition
   */
  public EventRelay(
      Cluster cluster, String name, List<Output> outputs, Receiver receiver, Runnable duty) {
    this.duty = duty;
    this.receiver = receiver;
    topics =
        outputs.stream().map(output -> cluster.config().topics().name(output.label())).toList();
    Map<String, Object> settings =
        cluster.clientSettings(Map.of(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000));
    settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    settings.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, cluster.groupOfWebhook(name));
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, MOST_WAITING);
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Until its thread is interrupted. */
  @Override
  public void run() {
    try {
      consumer.subscribe(topics, this);
      while (true) {
        step();
      }
    } catch (InterruptedException | InterruptException stopping) {
      Thread.interrupted();
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }

  private void step() throws InterruptedException {
    try {
      if (waiting.size() < MOST_WAITING) {
        consumer.resume(consumer.paused());
      } else {
        consumer.pause(consumer.assignment());
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(isDue() ? Duration.ZERO : POLL)) {
        if (record.value() != null) {
          waiting.add(record);
        }
      }
      if (consumer.assignment().contains(new TopicPartition(topics.get(0), 0))) {
        duty.run();
      }
      if (isDue()) {
        deliver();
      }
    } catch (InterruptException stopping) {
      throw stopping;
    } catch (KafkaException | OperatingException trouble) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      LOG.warn("A webhook cannot use Kafka, and will try again: {}", trouble.getMessage());
      Thread.sleep(5_000);
    }
  }

  private boolean isDue() {
    return !waiting.isEmpty() && Instant.now().isAfter(resumeAt);
  }

  private void deliver() throws InterruptedException {
    Delivery delivery =
        receiver.take(
            waiting.stream()
                .map(
                    each ->
                        new Delivery.Published(
                            each.value(), Instant.ofEpochMilli(each.timestamp())))
                .toList(),
            ++attempts);
    resumeAt = Instant.now().plus(delivery.pause());
    if (delivery.done() > 0) {
      attempts = 0;
      Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
      List<ConsumerRecord<byte[], byte[]>> done = waiting.subList(0, delivery.done());
      done.forEach(each -> next.put(partitionOf(each), new OffsetAndMetadata(each.offset() + 1)));
      done.clear();
      consumer.commitSync(next);
    }
  }

  private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(Set.copyOf(partitions));
    for (TopicPartition partition : partitions) {
      if (committed.get(partition) == null) {
        long end = requireNonNull(consumer.endOffsets(Set.of(partition)).get(partition));
        OffsetAndTimestamp first =
            consumer.offsetsForTimes(Map.of(partition, startedAt)).get(partition);
        long offset = first == null ? end : first.offset();
        consumer.seek(partition, offset);
        consumer.commitSync(Map.of(partition, new OffsetAndMetadata(offset)));
      }
    }
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    waiting.removeIf(each -> partitions.contains(partitionOf(each)));
    attempts = 0;
  }
}
