package io.lowtide.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Inputs;
import io.lowtide.engine.input.Kind;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Sends a {@link Script} at a steady pace through a plain producer that never gives up, and writes
 * the same records to files for {@code report}.
 */
final class Load implements Script.Sink, AutoCloseable {
  private static final Duration STEP = Duration.ofMillis(25);

  /** How far the script had come at some moment. */
  record Mark(Instant marketTime, List<Long> quantities) {}

  final Script script;
  final Path files;

  /** The text of each bad record, by its topic, partition and offset. */
  final Map<String, String> bad = new ConcurrentHashMap<>();

  final AtomicLong acknowledged = new AtomicLong();

  private final KafkaProducer<String, String> producer;
  private final Map<Kind, PrintWriter> writers = new EnumMap<>(Kind.class);
  private final AtomicReference<Exception> failure = new AtomicReference<>();
  private CompletableFuture<Void> sending;
  private volatile boolean ending;

  Load(String bootstrapServers, long seed, Path files) {
    this.files = files;
    files.toFile().mkdirs();
    producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "delivery.timeout.ms",
                Integer.MAX_VALUE,
                "max.block.ms",
                Long.MAX_VALUE,
                "max.in.flight.requests.per.connection",
                1,
                "request.timeout.ms",
                Drill.OWN_REQUEST_MILLIS,
                "linger.ms",
                20),
            new StringSerializer(),
            new StringSerializer());
    script = new Script(seed, this);
    script.begin();
  }

  void start() {
    sending = CompletableFuture.runAsync(this::run, task -> new Thread(task, "load").start());
  }

  private void run() {
    for (int step = 0; step < Script.MOST_STEPS && !ending; step++) {
      synchronized (script) {
        script.step();
      }
      Script.sleep(STEP);
    }
  }

  Mark mark() {
    synchronized (script) {
      return new Mark(script.marketTime(), Arrays.stream(script.quantities).boxed().toList());
    }
  }

  /** Returns once the broker has acknowledged the whole script. */
  void finish() {
    ending = true;
    sending.join();
    script.end();
    producer.flush();
    writers.values().forEach(PrintWriter::close);
    assertThat(failure.get()).isNull();
  }

  @Override
  public void good(Inputs inputs) {
    for (Inputs.Line line : inputs.lines()) {
      writers.computeIfAbsent(line.kind(), this::open).println(line.json());
      send(line.kind(), line.json(), place -> {});
    }
  }

  @Override
  public void bad(Kind kind, String text) {
    send(kind, text, place -> bad.put(place, text));
  }

  /** Keyed by its whole text, so one symbol's ticks are strewn over all partitions. */
  private void send(Kind kind, String text, Consumer<String> onAcknowledged) {
    Future<?> unused =
        producer.send(
            new ProducerRecord<>("lowtide." + kind.label(), "" + text.hashCode(), text),
            (place, error) -> {
              if (error != null) {
                failure.set(error);
                return;
              }
              acknowledged.incrementAndGet();
              onAcknowledged.accept(place.topic() + "/" + place.partition() + "/" + place.offset());
            });
  }

  private PrintWriter open(Kind kind) {
    try {
      return new PrintWriter(Files.newBufferedWriter(files.resolve(kind.label() + ".jsonl")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    ending = true;
    producer.close(Duration.ZERO);
  }
}
