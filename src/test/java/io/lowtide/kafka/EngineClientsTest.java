package io.lowtide.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowtide.config.Config;
import io.lowtide.kafka.topology.ProcessShare;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.Test;

class EngineClientsTest {
  public static final class Mocks extends DefaultKafkaClientSupplier {
    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
      return new MockProducer<>();
    }
  }

  /** Tasks share a transaction, so none may commit its offsets once another has aborted it. */
  @Test
  void aProducerThatHasAbortedCommitsNothingMore() {
    StreamsConfig settings =
        new StreamsConfig(
            Map.of(
                "application.id", "test",
                "bootstrap.servers", "unused:1",
                "default.client.supplier", Mocks.class));
    ProcessShare shared = new ProcessShare(Config.DEFAULTS, new SimpleMeterRegistry());
    Producer<byte[], byte[]> producer =
        new EngineClients(settings, Duration.ofMillis(100), shared).getProducer(Map.of());
    producer.initTransactions();
    producer.beginTransaction();
    producer.commitTransaction();
    producer.beginTransaction();
    producer.abortTransaction();

    assertThatThrownBy(producer::beginTransaction).isInstanceOf(ProducerFencedException.class);
    assertThatThrownBy(producer::commitTransaction).isInstanceOf(ProducerFencedException.class);
  }
}
