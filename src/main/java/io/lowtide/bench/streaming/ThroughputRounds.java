package io.lowtide.bench.streaming;

import io.lowtide.bench.baseline.Floor;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.StatUtils;

/** An engine's ticks a second, in turns with the floor and the textbook. */
record ThroughputRounds(
    BenchCluster broker,
    EngineRun engine,
    BenchSize size,
    PairedRuns runs,
    Consumer<String> progress) {
  private static final long TICKS = BenchSize.TIMED_TICKS;
  private static final int STREAMS = 50;

  /** Ticks a second: from a backlog, and with the sender and the broker's writing at work too. */
  record Rates(double backlog, double live) {}

  /** Returns the median rates. */
  Rates run(Workload workload) {
    double[] backlog = new double[size.rounds()];
    double[] live = new double[size.rounds()];
    progress.accept("throughput: warming up the baselines");
    try (Floor floor = new Floor(engine.cluster());
        TextbookRun textbook = new TextbookRun(broker, workload, size.scale())) {
      floor.ticksASecond(TICKS);
      textbook.backlogRate();
      for (int round = 0; round < size.rounds(); round++) {
        progress.accept("throughput: round " + (round + 1));
        double ofTextbook = textbook.backlogRate();
        live[round] = engine.liveRate(TICKS);
        floor.skipToEnd();
        double[] fill = {0};
        backlog[round] =
            engine.backlogRate(TICKS, Feed.PLAIN, () -> fill[0] = engine.probes().one(false));
        Waits.untilMachineIsIdle();
        runs.add("throughputVsFloor", backlog[round], floor.ticksASecond(TICKS), "ticks/s");
        runs.add("throughputVsTextbook", backlog[round], ofTextbook, "ticks/s");
        runs.add("liveThroughputVsBacklog", live[round], backlog[round], "ticks/s");
        runs.add("fillLatencyVsBacklog", fill[0], 1e3 * TICKS / backlog[round], "ms");
        if (!size.quick()) {
          runs.add("throughputWithStreamsVsWithout", withDashboards(), backlog[round], "ticks/s");
        }
      }
      textbook.checkAgainstReport();
    }
    return new Rates(StatUtils.percentile(backlog, 50), StatUtils.percentile(live, 50));
  }

  private double withDashboards() {
    try (DashboardReaders ignored = new DashboardReaders(engine.address(), STREAMS)) {
      return engine.backlogRate();
    }
  }
}
