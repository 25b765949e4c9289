package io.lowtide.bench.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.TickGenerator;
import io.lowtide.bench.workload.Workload;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.records.input.InputEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends a workload to one set of topics, and remembers enough to work out the right answer. */
final class WorkloadSender implements AutoCloseable {
  private static final int TICKS_A_FILL = 5_000;

  private final Workload workload;
  private final Cluster cluster;
  private final InputPublisher live;
  private final TickBatchSender batches;
  private final TickGenerator generator;
  private final Random random = new Random(3);
  private final List<Input> others = new ArrayList<>();
  private final Map<Long, Long> skips = new HashMap<>();

  WorkloadSender(Workload workload, Cluster cluster) {
    this.workload = workload;
    this.cluster = cluster;
    Config prompt = cluster.config().withKafka(Map.of(ProducerConfig.LINGER_MS_CONFIG, "1"));
    this.live = new InputPublisher(new Cluster(cluster.bootstrapServers(), prompt));
    this.batches = new TickBatchSender(cluster);
    this.generator = new TickGenerator(workload);
  }

  long marketTime() {
    return generator.time();
  }

  void sendHistory() {
    workload.instruments().stream().map(Input.OfInstrument::new).forEach(live::send);
    workload.bars().stream().map(Input.OfBar::new).forEach(live::send);
  }

  void sendPositions() {
    workload.positions().stream().map(Input.OfPosition::new).forEach(live::send);
  }

  /** An input that is not part of the workload. */
  void send(String key, Input input) {
    others.add(input);
    live.send(input.kind(), key.getBytes(UTF_8), InputEncoder.encode(input));
  }

  void flush() {
    live.flush();
    batches.awaitAnswer();
  }

  /** Skips so much market time that midnight comes after this many more ticks. */
  void turnDayAfter(long ticks) {
    long skipped = generator.toMidnightAfter(ticks);
    skips.put(generator.count(), skipped);
    generator.skip(skipped);
  }

  /** The next ticks, and now and then a fill. */
  void sendNext(long ticks) {
    for (long i = 0; i < ticks; i++) {
      generator.advance();
      batches.add(generator.kind(), generator.key(), generator.json());
      if (generator.count() % TICKS_A_FILL == 0) {
        live.send(nextFill());
      }
    }
    batches.send();
  }

  /**
   * Writes ticks and fills in one transaction, so that they all appear at once when it commits and
   * the writing takes nothing from the reading. Returns the {@link System#nanoTime} of that.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a send did.
  long sendBacklog(long ticks, Feed feed) {
    Map<String, Object> settings =
        cluster.clientSettings(
            Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                "backlog",
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                900_000,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                feed.compression()));
    String quotes = feed.topic(cluster, Kind.QUOTES);
    String trades = feed.topic(cluster, Kind.TRADES);
    String fills = Feed.PLAIN.topic(cluster, Kind.FILLS);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      for (long i = 0; i < ticks; i++) {
        generator.advance();
        producer.send(
            new ProducerRecord<>(
                generator.kind() == Kind.QUOTES ? quotes : trades,
                generator.key(),
                generator.json()));
        if (generator.count() % TICKS_A_FILL == 0) {
          producer.send(new ProducerRecord<>(fills, InputEncoder.encode(nextFill())));
        }
      }
      producer.flush();
      Waits.untilMachineIsIdle();
      long committing = System.nanoTime();
      producer.commitTransaction();
      return committing;
    }
  }

  /** What {@code report} gives for all that has been sent. */
  JsonNode expected() {
    return ExpectedFigures.of(workload.dataSet(others, generator.count(), skips));
  }

  private Input nextFill() {
    Position in = workload.positions().get(random.nextInt(workload.positions().size()));
    Fill fill =
        new Fill(
            generator.time(),
            "F" + generator.count(),
            0,
            in.portfolio(),
            in.symbol(),
            random.nextInt(1, 100));
    Input input = new Input.OfFill(fill);
    others.add(input);
    return input;
  }

  @Override
  public void close() {
    live.close();
    batches.close();
  }
}
