package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.kafka.Cluster;
import java.time.Duration;
import java.util.List;

/**
 * The time to fresh figures after SIGKILL, in turns with the start of an empty engine. Each ends
 * once a tick has given its event and the routes are ready.
 */
public final class RestartBench {
  private static final double TICKS_A_SECOND = 100_000;
  private static final Duration BEFORE_KILL = Duration.ofSeconds(3);

  private RestartBench() {}

  public static List<Measurement> run(BenchCluster broker, BenchSize size) {
    Workload workload = new Workload(size.scale());
    PairedRuns runs = new PairedRuns();
    try (EngineRun engine =
        new EngineRun(broker, broker.cluster("killed."), workload, size.heapMiB())) {
      engine.loadAndWarmUp();
      for (int round = 0; round < size.rounds(); round++) {
        double empty = emptyStart(broker, broker.cluster("empty" + round + "."), workload, size);
        engine.probes().underLoad(TICKS_A_SECOND, BEFORE_KILL);
        // So that it dies within a transaction.
        engine.sender().sendNext((long) TICKS_A_SECOND);
        long start = System.nanoTime();
        engine.killAndStartAgain();
        runs.add("restartVsEmptyStart", secondsToFreshFigures(engine, start), empty, "s");
      }
      engine.checkAgainstReport();
    }
    return runs.medians();
  }

  private static double emptyStart(
      BenchCluster broker, Cluster cluster, Workload workload, BenchSize size) {
    Waits.untilMachineIsIdle();
    long start = System.nanoTime();
    try (EngineRun engine = new EngineRun(broker, cluster, workload, size.heapMiB())) {
      engine.probes().sendSetUp();
      return secondsToFreshFigures(engine, start);
    }
  }

  private static double secondsToFreshFigures(EngineRun engine, long start) {
    engine.probes().one(true);
    engine.address();
    return Waits.secondsSince(start);
  }
}
