package io.lowtide.kafka;

import static java.util.Objects.requireNonNull;

import io.lowtide.analysis.whatif.ReservationEntry;
import io.lowtide.analysis.whatif.Reservations;
import io.lowtide.config.TopicSettings;
import io.lowtide.engine.OperatingException;
import io.lowtide.limits.Claim;
import io.lowtide.limits.Claims;
import io.lowtide.market.Nanos;
import io.lowtide.storage.ClaimFormat;
import io.lowtide.storage.ReservationFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts the entries of all instances in one order, by which each of them decides alike. It writes to
 * the first partition of a topic, and follows that on a thread of its own, so that no caller waits
 * behind the risk records.
 */
public final class SharedLog<E> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SharedLog.class);
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int OUTCOMES_KEPT = 10_000;

  /**
   * @param label of the topic
   * @param horizon older entries no longer count
   * @param decode throws for bytes that Lowtide did not write
   * @param apply given an entry's offset too; returns whether it took effect
   */
  private record Rules<E>(
      String label,
      Duration horizon,
      Function<E, byte[]> encode,
      Function<byte[], E> decode,
      BiPredicate<Long, E> apply) {}

  private final Rules<E> rules;
  private final ChangeWriter writer;
  private final TopicPartition partition;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final ReadingThread thread;
  private volatile boolean caughtUp;

  /** By offset, whether each of the latest entries took effect. */
  private final NavigableMap<Long, Boolean> outcomes = new TreeMap<>();

  public static SharedLog<ReservationEntry> of(
      Cluster cluster,
      ChangeWriter writer,
      Reservations reservations,
      Consumer<Throwable> onFailure) {
    return new SharedLog<>(
        cluster,
        writer,
        new Rules<>(
            TopicSettings.RESERVATIONS,
            Reservations.LONGEST.multipliedBy(2),
            ReservationFormat::encode,
            ReservationFormat::decode,
            (offset, entry) -> reservations.apply(offset, entry, Nanos.of(Instant.now()))),
        onFailure);
  }

  public static SharedLog<Claim> ofClaims(
      Cluster cluster, ChangeWriter writer, Consumer<Throwable> onFailure) {
    Claims claims = new Claims();
    return new SharedLog<>(
        cluster,
        writer,
        new Rules<>(
            TopicSettings.LIMIT_CLAIMS,
            Claims.KEPT,
            ClaimFormat::encode,
            ClaimFormat::decode,
            (offset, claim) -> claims.grant(claim)),
        onFailure);
  }

  private SharedLog(
      Cluster cluster, ChangeWriter writer, Rules<E> rules, Consumer<Throwable> onFailure) {
    this.rules = rules;
    this.writer = writer;
    partition = new TopicPartition(cluster.config().topics().name(rules.label), 0);
    consumer = cluster.reader(Map.of());
    thread = new ReadingThread("lowtide-" + rules.label, consumer, this::follow, onFailure);
  }

  /** Whether it has read all that was there when it started. */
  public boolean hasCaughtUp() {
    return caughtUp;
  }

  /**
   * Returns once the entry has been read back, with whether it took effect.
   *
   * @throws OperatingException if that is not known in time
   */
  public boolean append(String key, E entry) {
    byte[] value = rules.encode.apply(entry);
    return outcomeOf(writer.write(new ProducerRecord<>(partition.topic(), 0, key, value)));
  }

  private synchronized boolean outcomeOf(long offset) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      while (!outcomes.containsKey(offset) && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    Boolean outcome = outcomes.remove(offset);
    if (outcome == null) {
      throw new OperatingException(
          "Kafka did not give back the change, which may or may not have been made", null);
    }
    return outcome;
  }

  private void follow() {

    TopicEnds.assign(consumer, List.of(partition.topic()));
    consumer.assign(List.of(partition));
    long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    long since = Instant.now().minus(rules.horizon).toEpochMilli();
    OffsetAndTimestamp first = consumer.offsetsForTimes(Map.of(partition, since)).get(partition);
    consumer.seek(partition, first == null ? end : first.offset());
    while (true) {
      caughtUp = caughtUp || consumer.position(partition) >= end;
      consumer.poll(POLL).forEach(this::take);
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    E entry;
    try {
      entry = rules.decode.apply(record.value());
    } catch (RuntimeException stray) {
      LOG.warn("Skipped offset {} of {}, which Lowtide did not write", record.offset(), partition);
      return;
    }
    boolean outcome = rules.apply.test(record.offset(), entry);
    synchronized (this) {
      outcomes.put(record.offset(), outcome);
      outcomes.headMap(record.offset() - OUTCOMES_KEPT).clear();
      notifyAll();
    }
  }

  @Override
  public void close() {
    thread.close();
  }
}
