package io.lowtide.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.config.Config;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.kafka.internals.CommitHook;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StageProcessorTest {
  private final List<Integer> rings = new ArrayList<>();
  private int stages;

  private StageProcessor.Decoding<byte[]> ringingStage(StageContext context) {
    int number = ++stages;
    context.timer(Timer.BEAT, () -> rings.add(number)).set(true);
    return new StageProcessor.Decoding<>(() -> {}, null, record -> {});
  }

  /**
   * Kafka Streams closes and starts a corrupted task's processors again, and keeps their timers.
   */
  @Test
  void aStageThatWasDiscardedRingsNoMore(@TempDir Path state) {
    ProcessShare shared = new ProcessShare(Config.DEFAULTS, new SimpleMeterRegistry());
    ProcessorSupplier<byte[], byte[], Object, Object> revived =
        () ->
            new Processor<>() {
              @Override
              public void init(ProcessorContext<Object, Object> context) {
                StageProcessor<byte[]> stage =
                    new StageProcessor<>("s", shared, StageProcessorTest.this::ringingStage);
                stage.init(context);
                stage.close();
                stage.init(context);
              }

              @Override
              public void process(Record<byte[], byte[]> record) {}
            };
    Topology topology =
        new Topology()
            .addSource("in", new ByteArrayDeserializer(), new ByteArrayDeserializer(), "in")
            .addProcessor("s", revived, "in")
            .addStateStore(new CommitHook.Builder(CommitHook.nameFor("s")), "s");
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());

    try (TopologyTestDriver driver = new TopologyTestDriver(topology, settings)) {
      driver.advanceWallClockTime(Timer.BEAT);
    }

    assertThat(rings).containsExactly(2);
  }
}
