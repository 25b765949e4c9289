package io.lowtide.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowtide.ExpectedHistory;
import io.lowtide.Inputs;
import io.lowtide.KeptHistory;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.LoadSteps;
import io.lowtide.analysis.Replay;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dseed} repeats one run, and {@code -Druns} makes more of them. */
class SimulationTest {
  private static final int FAULTS_A_RUN = 125;

  static LongStream seeds() {
    Long seed = Long.getLong("seed");
    return seed != null
        ? LongStream.of(seed)
        : LongStream.rangeClosed(1, Integer.getInteger("runs", 4));
  }

  private static void withSeed(long seed, Runnable run) {
    try {
      run.run();
    } catch (AssertionError | RuntimeException failure) {
      throw new AssertionError(
          "Repeat with: mvn test -Dtest=SimulationTest -Dseed=" + seed, failure);
    }
  }

  private static Script scriptFor(long seed, Consumer<Inputs> out) {
    return new Script(
        seed,
        new Script.Sink() {
          @Override
          public void good(Inputs inputs) {
            out.accept(inputs);
          }

          /**
           * Records are decoded before the stages, where the drill on real processes tries them.
           */
          @Override
          public void bad(Kind kind, String text) {}
        });
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aLiveDayLosesNothingRepeatsNothingAndJudgesNoPartOfALoad(long seed) {
    withSeed(seed, () -> liveDay(seed));
  }

  @Test
  void theAuditorFindsRepeatsIfOutputsDoNotWaitForTheirCommit() {
    SimulatedCluster cluster = new SimulatedCluster(Config.DEFAULTS, 1, false);
    Script script = scriptFor(1, cluster::send);
    script.begin();
    cluster.settle();
    cluster.auditor.assertNothingRepeated();

    // A fill's event is published as the fill is read, and so some time before the commit.
    cluster.commitEvery(Duration.ofMillis(500));
    for (int step = 0; step < 400; step++) {
      script.step();
      int events = cluster.auditor.events();
      cluster.step();
      if (cluster.auditor.events() > events) {
        cluster.crashAll();
      }
    }
    cluster.settle();

    assertThatThrownBy(cluster.auditor::assertNothingRepeated).isInstanceOf(AssertionError.class);
  }

  private static void liveDay(long seed) {
    Random random = new Random(seed);
    SimulatedCluster cluster = new SimulatedCluster(Config.DEFAULTS, seed);
    Inputs all = new Inputs(Config.DEFAULTS);
    Consumer<Inputs> send =
        inputs -> {
          all.lines().addAll(inputs.lines());
          cluster.send(inputs);
        };
    Script script = scriptFor(seed, send);
    script.begin();
    send.accept(HedgedLoads.opening());
    cluster.settle();
    cluster.auditor.assertHasBeenOk("by-fill");
    cluster.auditor.assertHasBeenOk(HedgedLoads.LIMIT);

    List<HedgedLoads> producers =
        List.of(new HedgedLoads(cluster, random, 1, all), new HedgedLoads(cluster, random, 2, all));
    while (cluster.faults() < FAULTS_A_RUN) {
      script.step();
      producers.forEach(producer -> producer.step(script.marketTime()));
      cluster.step();
      if (random.nextInt(12) == 0) {
        cluster.strike();
      }
    }
    producers.forEach(HedgedLoads::finish);
    script.end();
    cluster.settle();

    assertThat(cluster.auditor.incidents()).noneMatch(each -> each.startsWith(HedgedLoads.LIMIT));
    cluster.auditor.assertComplete(script, Map.of(), all.report());
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aLoadOfAPastDayGivesTheIncidentsOfItsReplayAndTheHistoryOfItsReports(long seed) {
    withSeed(seed, () -> pastDay(seed));
  }

  private static void pastDay(long seed) {
    Inputs all = new Inputs(Config.DEFAULTS);
    Script script = scriptFor(seed, inputs -> all.lines().addAll(inputs.lines()));
    script.begin();
    for (int step = 0; step < 400; step++) {
      script.step();
    }
    script.end();
    DataSet data = all.dataSet();
    Auditor replayed = new Auditor();
    Replay.run(
        data,
        Config.DEFAULTS.settings(),
        new AuditedOutputs(replayed, "USD", Runnable::run)::event);

    Random random = new Random(seed);
    SimulatedCluster cluster = new SimulatedCluster(Config.DEFAULTS, seed);
    SimulatedLoad load = new SimulatedLoad(cluster, "past", "past", null, Kind.values());
    long[] current = {LoadStep.OPENING};
    int recordsAFault = all.lines().size() / FAULTS_A_RUN;
    int[] sent = {0};
    LoadSteps.play(
        data,
        Config.DEFAULTS.settings(),
        LoadSteps.Fineness.EACH_INSTANT,
        (step, time, input) -> {
          if (step != current[0] && current[0] != LoadStep.OPENING && random.nextInt(80) == 0) {
            load.mark(current[0]);
          }
          current[0] = step;
          load.send(step, input);
          if (random.nextInt(8) == 0) {
            cluster.step();
          }
          if (++sent[0] % recordsAFault == 0) {
            cluster.strike();
          }
        });
    load.end();
    cluster.settle();

    assertThat(cluster.faults()).isGreaterThanOrEqualTo(FAULTS_A_RUN);
    assertThat(cluster.auditor.incidents()).isNotEmpty().isEqualTo(replayed.incidents());
    cluster.auditor.assertComplete(script, Map.of(), all.report());
    assertHistory(cluster, new ExpectedHistory(data, Config.DEFAULTS.settings()), random);
  }

  /** The day has six minutes of ticks, and the next day has one. */
  private static void assertHistory(
      SimulatedCluster cluster, ExpectedHistory expected, Random random) {
    KeptHistory history = cluster.history;
    assertThat(history.minutesOf("fund")).hasSize(7).allSatisfy(expected::check);
    assertThat(history.timesOf("fund", Occasion.DAY_END))
        .hasSize(2)
        .allSatisfy(end -> expected.check(history, end));
    List<StoredTime> incidents =
        history.all(StoredTime.class).stream()
            .filter(stored -> stored.occasion() == Occasion.INCIDENT)
            .toList();
    assertThat(incidents)
        .hasSameSizeAs(
            cluster.auditor.allEvents().stream()
                .filter(event -> event.get("state").asText().equals("BREACH"))
                .toList());
    expected.check(history, incidents.get(random.nextInt(incidents.size())));
  }
}
