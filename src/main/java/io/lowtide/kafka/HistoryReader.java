package io.lowtide.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lowtide.config.UserText;
import io.lowtide.history.History;
import io.lowtide.history.HistoryWriter;
import io.lowtide.history.TopicPart;
import io.lowtide.records.output.Output;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies topics into history, from the offsets that the database holds. No failure here stops the
 * engine. Every instance runs one, and one that finds that another has written first stands back.
 */
public final class HistoryReader implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryReader.class);

  /** How often it looks again at the topics' ids and the database's offsets. */
  private static final Duration ROUND = Duration.ofSeconds(5);

  private static final Duration BATCH_TIME = Duration.ofMillis(500);
  private static final int BATCH_BYTES = 4 << 20;
  private static final Duration LONGEST_WAIT_FOR_THE_ENGINE = Duration.ofSeconds(30);
  private static final Duration WAIT_A_BATCH = Duration.ofSeconds(2);
  private static final Duration BETWEEN_DROPS = Duration.ofHours(1);

  /** The stored offset of a partition that was to be read only once. */
  private static final long FINISHED = Long.MAX_VALUE;

  private final Cluster cluster;
  private final HistoryWriter writer;
  private final BooleanSupplier engineHasTime;
  private final Instant began = Instant.now();
  private final Map<TopicPartition, TopicPart> parts = new HashMap<>();

  /** The offsets that the database held when this reader last looked or wrote. */
  private final Map<TopicPartition, Long> stored = new HashMap<>();

  /** History has all that was published before these times. */
  private final Map<TopicPartition, Instant> wholeUntil = new ConcurrentHashMap<>();

  private Instant lastDropped = began.minus(BETWEEN_DROPS).plusSeconds(60);
  private String trouble = "";

  /**
   * @param engineHasTime false while it starts or catches up, when it is left most of the
   *     processors
   */
  public HistoryReader(Cluster cluster, History history, BooleanSupplier engineHasTime) {
    this.cluster = cluster;
    this.writer = history.writer();
    this.engineHasTime = engineHasTime;
  }

  /** For how long history has not been known to hold all that is published. */
  public double secondsBehind() {
    Instant since = wholeUntil.values().stream().min(Instant::compareTo).orElse(began);
    return Math.max(0, Duration.between(since, Instant.now()).toMillis() / 1e3);
  }

  /** Until its thread is interrupted. */
  @Override
  public void run() {
    try {
      giveWay(LONGEST_WAIT_FOR_THE_ENGINE);
      while (true) {
        try {
          follow();
        } catch (RuntimeException failure) {
          if (!Thread.currentThread().isInterrupted()) {
            note(failure);
          }
          Thread.sleep(2_000);
        }
      }
    } catch (InterruptedException stopping) {
      // The offsets are in the database, so there is nothing to finish.
    }
  }

  private void giveWay(Duration longest) throws InterruptedException {
    for (Instant start = Instant.now();
        !engineHasTime.getAsBoolean() && !isOver(start, longest); ) {
      Thread.sleep(100);
    }
  }

  private void follow() throws InterruptedException {
    writer.open();
    Admin admin = cluster.admin();
    KafkaConsumer<byte[], byte[]> consumer =
        cluster.reader(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 2_000));
    parts.clear();
    stored.clear();
    try {
      while (true) {
        resume(admin, consumer);
        Instant start = Instant.now();
        boolean writing = true;
        while (writing && !isOver(start, ROUND)) {
          giveWay(WAIT_A_BATCH);
          writing = copyBatch(admin, consumer);
        }
        if (!trouble.isEmpty()) {
          LOG.info("History is being written again");
          trouble = "";
        }
        if (!writing) {
          stored.clear();
          Thread.sleep(ROUND.toMillis());
        } else if (isOver(lastDropped, BETWEEN_DROPS)) {
          lastDropped = Instant.now();
          writer.dropOld(lastDropped);
        }
      }
    } finally {
      // Kafka's clients log an error if an interrupted thread closes them.
      boolean stopping = Thread.interrupted();
      admin.close(Duration.ZERO);
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      if (stopping) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Goes to the database's offsets, wherever they or the topics have changed. */
  private void resume(Admin admin, KafkaConsumer<byte[], byte[]> consumer) {
    Map<TopicPartition, TopicPart> found = describe(admin);
    Map<TopicPartition, Long> offsets = new HashMap<>();
    found.forEach((partition, part) -> offsets.put(partition, writer.nextOffset(part)));
    offsets.values().removeIf(offset -> offset == FINISHED);
    found.keySet().retainAll(offsets.keySet());
    if (!found.equals(parts)) {
      parts.clear();
      parts.putAll(found);
      stored.clear();
      wholeUntil.keySet().retainAll(found.keySet());
      found.keySet().forEach(partition -> wholeUntil.putIfAbsent(partition, began));
      consumer.assign(found.keySet());
    }
    offsets.forEach(
        (partition, next) -> {
          if (!next.equals(stored.put(partition, next))) {
            // An offset that the topic no longer has leads to the topic's start.
            consumer.seek(partition, next);
          }
        });
  }

  private Map<TopicPartition, TopicPart> describe(Admin admin) {
    Map<String, Output> outputs = new HashMap<>();
    HistoryWriter.OUTPUTS.forEach(
        output -> outputs.put(cluster.config().topics().name(output.label()), output));
    Map<TopicPartition, TopicPart> found = new HashMap<>();
    for (TopicDescription topic :
        Cluster.await(admin.describeTopics(outputs.keySet()).allTopicNames(), "describe topics")
            .values()) {
      for (int partition = 0; partition < topic.partitions().size(); partition++) {
        found.put(
            new TopicPartition(topic.name(), partition),
            new TopicPart(
                requireNonNull(outputs.get(topic.name())),
                topic.name(),
                topic.topicId().toString(),
                partition));
      }
    }
    return found;
  }

  /** Returns false if another instance has written some of it first, or a topic has changed. */
  private boolean copyBatch(Admin admin, KafkaConsumer<byte[], byte[]> consumer) {
    Instant start = Instant.now();
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = gather(consumer, start);
    // A consumer goes on at its old offset in a topic that has been made again.
    if (!batch.isEmpty() && !describe(admin).entrySet().containsAll(parts.entrySet())) {
      return false;
    }
    boolean first = true;
    for (Map.Entry<TopicPartition, TopicPart> part : parts.entrySet()) {
      TopicPartition partition = part.getKey();
      List<ConsumerRecord<byte[], byte[]>> records = batch.get(partition);
      if (records != null) {
        wholeUntil.put(partition, Instant.ofEpochMilli(records.get(0).timestamp()));
        if (!advance(partition, records.get(records.size() - 1).offset() + 1, records)) {
          first = false;
          continue;
        }
      }
      if (consumer.currentLag(partition).orElse(1) == 0) {
        wholeUntil.put(partition, start);
        if (part.getValue().output() == Output.DESK_VIEW
            && !consumer.paused().contains(partition)) {
          if (advance(partition, FINISHED, List.of())) {
            consumer.pause(List.of(partition));
          }
        }
      }
    }
    return first;
  }

  private static Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> gather(
      KafkaConsumer<byte[], byte[]> consumer, Instant start) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = new HashMap<>();
    for (long bytes = 0; bytes < BATCH_BYTES && !isOver(start, BATCH_TIME); ) {
      ConsumerRecords<byte[], byte[]> polled = consumer.poll(BATCH_TIME);
      for (TopicPartition partition : polled.partitions()) {
        batch
            .computeIfAbsent(partition, unused -> new ArrayList<>())
            .addAll(polled.records(partition));
      }
      for (ConsumerRecord<byte[], byte[]> record : polled) {
        bytes += Math.max(100, record.serializedValueSize());
      }
    }
    return batch;
  }

  private boolean advance(
      TopicPartition partition, long next, List<ConsumerRecord<byte[], byte[]>> records) {
    TopicPart part = requireNonNull(parts.get(partition));
    List<HistoryWriter.Published> published =
        records.stream()
            .filter(record -> record.value() != null)
            .map(
                record ->
                    new HistoryWriter.Published(
                        record.key() == null ? "" : new String(record.key(), UTF_8),
                        record.value()))
            .toList();
    if (!writer.write(part, requireNonNull(stored.get(partition)), next, published)) {
      return false;
    }
    stored.put(partition, next);
    return true;
  }

  /** Logs a cause once, however long it lasts. */
  private void note(RuntimeException failure) {
    Throwable root = Cluster.rootOf(failure);
    String cause = String.valueOf(root.getMessage()).lines().findFirst().orElse("");
    if (!trouble.equals(root.getClass().getName())) {
      trouble = root.getClass().getName();
      LOG.warn(
          "History is not being written, and will catch up; limits are still checked: {}",
          UserText.printable(cause));
    }
  }

  private static boolean isOver(Instant start, Duration length) {
    return Instant.now().isAfter(start.plus(length));
  }
}
