package io.lowtide.kafka.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.config.Config;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.Host;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.Message;
import io.lowtide.engine.state.EncodedStorage;
import io.lowtide.engine.state.Storage;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.Output;
import io.lowtide.records.wire.WireFormats;
import io.lowtide.storage.StoredFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * A stage's context on Kafka Streams. All that it sends is stamped with the wall clock, never with
 * market time: a broker would soon delete records dated 2013.
 */
public final class StreamsContext implements StageContext {
  private final ProcessorContext<Object, Object> context;
  private final StageProcessor<?> task;
  private final DirectHops hops;
  private final Host host;
  private final WireFormats formats;
  private final EngineConfig config;
  private final boolean keepsHistory;
  private final Storage storage;
  private final TopicOutputs outputs;
  private final Map<String, String> sinks = new HashMap<>();
  private final Map<Output, String> avroTopics = new EnumMap<>(Output.class);
  private final List<Timer> timers = new ArrayList<>();

  StreamsContext(
      String stage,
      ProcessorContext<Object, Object> context,
      ProcessShare share,
      StageProcessor<?> task) {
    this.context = context;
    this.task = task;
    hops = share.hops();
    host = share.host();
    formats = share.formats();
    Config all = share.config();
    config =
        new EngineConfig(
            all.settings(),
            all.alerts(),
            true,
            all.engine(),
            all.topics().partitions(),
            kind -> all.topics().name(kind.label()));
    keepsHistory = all.history().enabled();
    storage = new EncodedStorage(new StreamsStores(context), StoredFormat.INSTANCE);
    outputs = new TopicOutputs(this, share.meters());
    Hop.all().forEach(hop -> sinks.put(hop.label(), sinkName(stage, hop.label())));
    Stream.of(Output.values())
        .forEach(output -> sinks.put(output.name(), sinkName(stage, output.label())));
    for (Output output : Output.IN_AVRO) {
      String copy = output.avroTopic(all);
      if (copy != null) {
        avroTopics.put(output, copy);
        sinks.put(copy, sinkName(stage, copy));
      }
    }
  }

  public static String sinkName(String stage, String label) {
    return stage + "-writes-" + label;
  }

  @Override
  public EngineConfig config() {
    return config;
  }

  @Override
  public int partition() {
    return context.taskId().partition();
  }

  @Override
  public int partitionOf(String name) {
    return Math.floorMod(Utils.murmur2(name.getBytes(UTF_8)), config.partitions());
  }

  @Override
  public long wallClock() {
    return context.currentSystemTimeMs() * Nanos.MILLI;
  }

  @Override
  public Storage storage() {
    return storage;
  }

  @Override
  public Outputs outputs() {
    return outputs;
  }

  @Override
  public DashboardOutputs dashboard() {
    return outputs;
  }

  @Override
  public @Nullable HistoryOutputs history() {
    return keepsHistory
        ? new HistoryEncoder(
            config.settings().currency(),
            this::wallClock,
            record -> publish(Output.HISTORY, record.key().getBytes(UTF_8), record.encode()))
        : null;
  }

  @Override
  public Host host() {
    return host;
  }

  @Override
  public Timer timer(Duration period, Runnable action) {
    Timer timer =
        new Timer() {
          private @Nullable Cancellable schedule;

          @Override
          public void set(boolean running) {
            if (running && schedule == null) {
              schedule =
                  context.schedule(
                      period,
                      PunctuationType.WALL_CLOCK_TIME,
                      time -> {
                        task.timerRan();
                        action.run();
                      });
            } else if (!running && schedule != null) {
              schedule.cancel();
              schedule = null;
            }
          }
        };
    timers.add(timer);
    return timer;
  }

  @Override
  public Timer work(Duration pause, Runnable share) {
    return timer(pause, share);
  }

  void stopTimers() {
    timers.forEach(timer -> timer.set(false));
  }

  @Override
  public <M extends Message> void send(
      Hop<M> hop, int partition, @Nullable LoadStep step, M message) {
    byte[] bytes = StoredFormat.INSTANCE.encode(new Envelope<>(step, message));
    hops.send(task, hop, partition, bytes, step == null);
  }

  /** The record's key is the partition that it is meant for. */
  void write(Hop<?> hop, int partition, byte[] message, Headers headers) {
    context.forward(
        new Record<>(partition, message, context.currentSystemTimeMs(), headers),
        sinks.get(hop.label()));
  }

  /**
   * @param value null for a tombstone
   */
  void publish(Output output, byte @Nullable [] key, byte @Nullable [] value) {
    forward(output.name(), key, value);
    String copy = avroTopics.get(output);
    if (copy != null) {
      forward(copy, key, value == null ? null : formats.inAvro(output.label(), copy, value));
    }
  }

  WireFormats formats() {
    return formats;
  }

  /** Of the record being processed. */
  RecordMetadata source() {
    return context.recordMetadata().orElseThrow();
  }

  private void forward(String to, byte @Nullable [] key, byte @Nullable [] value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()), sinks.get(to));
  }
}
