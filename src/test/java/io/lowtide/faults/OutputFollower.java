package io.lowtide.faults;

import io.lowtide.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads the output topics with {@code read_committed}, for an auditor. */
final class OutputFollower implements AutoCloseable {
  private static final List<String> TOPICS =
      List.of(
          "portfolio-risk",
          "position-risk",
          "limit-events",
          "liquidity-alerts",
          "audit",
          "rejects");

  private final KafkaConsumer<String, String> consumer;

  OutputFollower(String bootstrapServers, Auditor auditor) {
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "isolation.level",
                "read_committed",
                "request.timeout.ms",
                Drill.OWN_REQUEST_MILLIS,
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(TOPICS.stream().map(name -> new TopicPartition("lowtide." + name, 0)).toList());
    new Thread(() -> follow(auditor), "auditor").start();
  }

  private void follow(Auditor auditor) {
    try (consumer) {
      while (true) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofSeconds(1))) {
          auditor.take(
              record.topic(),
              record.key(),
              record.value() == null ? null : Json.parse(record.value()));
        }
      }
    } catch (WakeupException closing) {
      // The way out.
    }
  }

  @Override
  public void close() {
    consumer.wakeup();
  }
}
