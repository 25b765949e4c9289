package io.lowtide.bench.baseline;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.lowtide.bench.harness.Waits;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * The least that reading ticks can cost: a plain consumer that parses each tick with Jackson, and
 * does nothing else.
 */
public final class Floor implements AutoCloseable {
  private final ObjectReader json = new ObjectMapper().readerFor(JsonTick.class);
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** It starts at the start of the tick topics. */
  public Floor(Cluster cluster) {
    consumer = cluster.reader(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1000));
    consumer.assign(
        Stream.of(Kind.QUOTES, Kind.TRADES)
            .flatMap(
                kind ->
                    consumer.partitionsFor(cluster.config().topics().name(kind.label())).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
  }

  public void skipToEnd() {
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  public double ticksASecond(long ticks) {
    long start = System.nanoTime();
    try {
      return read(ticks) / Waits.secondsSince(start);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long read(long least) throws IOException {
    long count = 0;
    while (count < least) {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofSeconds(30));
      if (records.isEmpty() && records.nextOffsets().isEmpty()) {
        throw new IOException("the tick topics ran dry");
      }
      for (ConsumerRecord<byte[], byte[]> record : records) {
        count += json.<JsonTick>readValue(record.value()).symbol.isEmpty() ? 0 : 1;
      }
    }
    return count;
  }

  @Override
  public void close() {
    consumer.close();
  }
}
