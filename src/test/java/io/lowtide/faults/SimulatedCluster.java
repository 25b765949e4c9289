package io.lowtide.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.Inputs;
import io.lowtide.KeptHistory;
import io.lowtide.config.Config;
import io.lowtide.engine.EngineConfig;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadMarker;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.intake.IntakeStage;
import io.lowtide.engine.memory.InMemoryRunner;
import io.lowtide.engine.memory.MemoryTask;
import io.lowtide.engine.state.Store;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.storage.StoredFormat;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The stages on the in-memory runner, with three partitions each. A seed decides which task runs
 * next, how much it reads, when it commits, and what goes wrong.
 */
final class SimulatedCluster {
  static final int PARTITIONS = 3;
  static final Duration MOMENT = Duration.ofMillis(25);

  private static final List<Set<Kind>> INTAKES =
      List.of(
          Set.of(Kind.QUOTES, Kind.TRADES),
          Set.of(Kind.BARS),
          Set.of(Kind.INSTRUMENTS, Kind.ACTIONS, Kind.CORRELATIONS, Kind.DISMISSALS),
          Set.of(Kind.POSITIONS, Kind.FILLS, Kind.NAVS, Kind.LIMITS));
  private static final int LONGEST_DELAY_MILLIS = 4_000;

  private record TopicPart(
      MemoryTask<IntakeStage> reader, Deque<Consumer<IntakeStage>> unfetched) {}

  final Auditor auditor = new Auditor();

  final KeptHistory history = new KeptHistory();
  private final Random random;
  private final InputDecoder decoder;
  private final InMemoryRunner runner;
  private final Map<Kind, List<TopicPart>> topics = new EnumMap<>(Kind.class);
  private final IdentityHashMap<Object, Long> delayedUntil = new IdentityHashMap<>();
  private int faults;
  private int momentsACommit = 3;

  SimulatedCluster(Config config, long seed) {
    this(config, seed, true);
  }

  /**
   * @param exactlyOnce false lets outputs be read before their commit
   */
  SimulatedCluster(Config config, long seed, boolean exactlyOnce) {
    random = new Random(seed);
    decoder = new InputDecoder(config);
    runner =
        new InMemoryRunner(
            new EngineConfig(
                config.settings(), config.alerts(), true, config.engine(), PARTITIONS, Kind::label),
            Nanos.of(Inputs.TODAY.plusDays(2).atStartOfDay().toInstant(ZoneOffset.UTC)),
            StoredFormat.INSTANCE,
            atCommit ->
                new AuditedOutputs(
                    auditor, config.settings().currency(), exactlyOnce ? atCommit : Runnable::run));
    history.follow(runner, config);
    for (int group = 0; group < INTAKES.size(); group++) {
      for (int partition = 0; partition < PARTITIONS; partition++) {
        MemoryTask<IntakeStage> reader =
            runner.addIntake("intake-" + group, INTAKES.get(group), partition);
        for (Kind kind : INTAKES.get(group)) {
          topics
              .computeIfAbsent(kind, unused -> new ArrayList<>())
              .add(new TopicPart(reader, new ArrayDeque<>()));
        }
      }
    }
  }

  Input decode(Inputs.Line line) {
    try {
      return decoder.decode(line.kind(), line.json().getBytes(UTF_8), runner.wallClock());
    } catch (BadRecordException bad) {
      throw new AssertionError(line.json(), bad);
    }
  }

  /** With no markers. */
  void send(Inputs inputs) {
    inputs.lines().forEach(line -> send(null, decode(line)));
  }

  /** Ticks go to any partition, and the rest by their key. Returns the partition. */
  int send(LoadStep step, Input input) {
    int partition =
        input instanceof Input.OfTick
            ? random.nextInt(PARTITIONS)
            : Math.floorMod(input.key().hashCode(), PARTITIONS);
    append(
        input.kind(),
        partition,
        stage -> {
          stage.count(input.kind(), step);
          stage.add(input, Origin.FILE);
        });
    return partition;
  }

  void mark(Kind kind, int partition, LoadMarker marker) {
    append(kind, partition, stage -> stage.mark(kind, marker));
  }

  private void append(Kind kind, int partition, Consumer<IntakeStage> record) {
    topics.get(kind).get(partition).unfetched().add(record);
  }

  /** Lets one {@link #MOMENT} pass. */
  void step() {
    runner.pass(MOMENT);
    for (TopicPart part : shuffled(topics.values().stream().flatMap(List::stream).toList())) {
      for (int most = random.nextInt(200); most > 0 && !part.unfetched().isEmpty(); most--) {
        part.reader().append(part.unfetched().remove());
      }
    }
    for (MemoryTask<?> task : shuffled(runner.tasks())) {
      if (random.nextInt(4) == 0) {
        task.shuffle(random);
      }
      task.read(random.nextInt(100));
      task.runTimers(false);
      if (random.nextInt(momentsACommit) == 0) {
        task.commit();
      }
    }
  }

  /** Those that are not delayed. */
  private <T> List<T> shuffled(List<T> all) {
    List<T> ready = new ArrayList<>(all);
    ready.removeIf(each -> delayedUntil.getOrDefault(each, 0L) > runner.wallClock());
    Collections.shuffle(ready, random);
    return ready;
  }

  void run(Duration time) {
    for (long left = time.dividedBy(MOMENT); left > 0; left--) {
      step();
    }
  }

  /**
   * Runs until what was sent has been read, whatever was delayed, and has had time to be published.
   */
  void settle() {
    run(Duration.ofMillis(LONGEST_DELAY_MILLIS));
    while (topics.values().stream()
        .flatMap(List::stream)
        .anyMatch(part -> !part.unfetched().isEmpty())) {
      step();
    }
    run(Duration.ofSeconds(10));
  }

  void strike() {
    faults++;
    List<MemoryTask<?>> stages =
        runner.tasks().subList(INTAKES.size() * PARTITIONS, runner.tasks().size());
    switch (random.nextInt(8)) {
      case 0, 1 -> anyOf(stages).crash();
      case 2 -> anyOf(runner.tasks()).crash();
      case 3 ->
          shuffled(runner.tasks()).stream()
              .limit(1L + random.nextInt(20))
              .forEach(MemoryTask::crash);
      case 4 -> delay(anyOf(stages));
      case 5 -> delay(anyOf(runner.tasks()));
      case 6 -> delay(anyOf(topics.get(anyOf(List.of(Kind.QUOTES, Kind.POSITIONS, Kind.FILLS)))));
      default -> {
        MemoryTask<?> task = anyOf(runner.tasks());
        task.crash();
        delay(task);
      }
    }
  }

  void commitEvery(Duration onAverage) {
    momentsACommit = (int) onAverage.dividedBy(MOMENT);
  }

  void crashAll() {
    runner.tasks().forEach(MemoryTask::crash);
  }

  /** Those that the market keeps. */
  List<String> symbols() {
    return IntStream.range(0, PARTITIONS)
        .boxed()
        .flatMap(partition -> runner.market(partition).markets())
        .map(market -> market.instrument().symbol())
        .toList();
  }

  int faults() {
    return faults;
  }

  private void delay(Object taskOrTopicPart) {
    delayedUntil.put(
        taskOrTopicPart, runner.wallClock() + random.nextInt(LONGEST_DELAY_MILLIS) * Nanos.MILLI);
  }

  private <T> T anyOf(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  void setBehind(boolean behind) {
    runner.tasks().get(0).host().setBehindSince(behind ? runner.wallClock() : Nanos.NONE);
  }

  /** Of the market's days, the ledger and risk. */
  List<String> storedKeys() {
    List<String> keys = new ArrayList<>();
    for (MemoryTask<?> task : runner.tasks()) {
      for (Store store : List.of(Store.MARKET_DAYS, Store.LEDGER, Store.RISK_STATE)) {
        task.storage().values(store, Long.class).scan("", (key, unread) -> keys.add(key));
      }
    }
    return keys;
  }
}
