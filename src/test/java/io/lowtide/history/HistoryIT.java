package io.lowtide.history;

import static io.lowtide.history.Records.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lowtide.Program;
import io.lowtide.cli.JarProcess;
import io.lowtide.cli.RunningEngine;
import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.HistoryReader;
import io.lowtide.kafka.TopicPlan;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.Output;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** History through crashes of its database, beside a broker that stays up. */
class HistoryIT {
  private static Program broker;
  private static String hosts;

  @TempDir Path folder;

  @BeforeAll
  static void startTheBroker(@TempDir Path topics) {
    broker = JarProcess.broker(topics, 0);
    await().atMost(RunningEngine.PATIENCE).until(() -> broker.out().contains("Listening"));
    hosts = broker.out().replaceFirst("(?s).*Listening at (\\S+)\\..*", "$1");
  }

  @AfterAll
  static void stopTheBroker() {
    broker.close();
  }

  @Test
  void twoReadersOfOneDatabaseLoseAndRepeatNothingThroughItsCrashAndANewTopic() throws Exception {
    try (Postgres postgres = new Postgres()) {
      Map<String, String> settings = new HashMap<>(Postgres.environment(postgres.newDatabase()));
      settings.put("LOWTIDE_TOPICS_PREFIX", "shared.");
      Config config = ConfigLoader.load(null, settings);
      Cluster cluster = new Cluster(hosts, config);
      cluster.ensure(TopicPlan.outputs(config));
      try (History one = new History(config, folder);
          History other = new History(config, folder)) {
        List<HistoryReader> readers =
            Stream.of(one, other)
                .map(each -> new HistoryReader(cluster, each, () -> true))
                .toList();
        List<Thread> threads = readers.stream().map(Thread::new).toList();
        threads.forEach(Thread::start);
        try {
          send(cluster, 0, 100);
          awaitEntries(one, 100);
          postgres.stop();
          send(cluster, 100, 200);
          await().until(() -> readers.stream().allMatch(reader -> reader.secondsBehind() > 2));
          postgres.start();
          awaitEntries(other, 200);

          try (Admin admin = cluster.admin()) {
            admin.deleteTopics(List.of("shared.audit")).all().get();
            await().until(() -> !admin.listTopics().names().get().contains("shared.audit"));
          }
          cluster.ensure(TopicPlan.outputs(config));
          send(cluster, 200, 500);
          awaitEntries(one, 500);
          await()
              .atMost(RunningEngine.PATIENCE)
              .until(() -> readers.stream().allMatch(reader -> reader.secondsBehind() < 7));
        } finally {
          threads.forEach(Thread::interrupt);
          for (Thread thread : threads) {
            thread.join();
          }
        }
      }
    }
  }

  /** Writes audit entries until it is killed, each with its offset as its comment. */
  static final class EndlessWriter {
    public static void main(String[] args) {
      TestHistory kept = new TestHistory(Config.DEFAULTS, Path.of(args[0]));
      long first = kept.history.writer().nextOffset(kept.part(Output.AUDIT));
      for (long next = first; next < first + 1_000_000; next += 500) {
        kept.audit(
            LongStream.range(next, next + 500)
                .mapToObj(i -> entry(i * Nanos.SECOND, "NEW", null, "fund", "" + i))
                .toList());
        System.out.println("written");
      }
    }
  }

  @Test
  void theEmbeddedDatabaseKilledWhileItWritesHoldsJustWhatItsOffsetSays() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        List.of(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator)),
            EndlessWriter.class.getName(),
            folder.toString());
    for (int kills = 0; kills < 2; kills++) {
      try (Program writer = new Program(folder, Map.of(), command)) {
        await().atMost(RunningEngine.PATIENCE).until(() -> writer.out().contains("written"));
        // H2 writes to its file every half second.
        await().pollDelay(Duration.ofMillis(1_300)).untilAsserted(writer::assertRunning);
      }
    }
    try (TestHistory kept = new TestHistory(Config.DEFAULTS, folder)) {
      long offset = kept.history.writer().nextOffset(kept.part(Output.AUDIT));
      assertThat(offset).isPositive();
      awaitEntries(kept.history, (int) offset);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void send(Cluster cluster, int from, int to) {
    Map<String, Object> settings =
        cluster.clientSettings(Map.of("max.in.flight.requests.per.connection", 1));
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = from; i < to; i++) {
        producer.send(
            new ProducerRecord<>(
                "shared.audit", entry(i * Nanos.SECOND, "NEW", null, "fund", "" + i)));
      }
    }
  }

  private static void awaitEntries(History history, int count) {
    await()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(
                        history.trail().entriesBetween(0, Nanos.NEVER).stream()
                            .map(each -> each.get("comment").asInt()))
                    .isEqualTo(IntStream.range(0, count).boxed().toList()));
  }
}
