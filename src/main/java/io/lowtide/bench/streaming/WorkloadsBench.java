package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.workload.Workload;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The ticks a second of the heavier workloads, in turns with the one of shares. */
public final class WorkloadsBench {
  private static final double HEAP_OVER_USUAL = 1.5;

  private WorkloadsBench() {}

  public static List<Measurement> run(
      BenchCluster broker, BenchSize size, Consumer<String> progress) {
    PairedRuns runs = new PairedRuns();
    try (EngineRun shares = start(Workload.Book.SHARES, broker, size);
        EngineRun mixed = start(Workload.Book.MIXED, broker, size);
        EngineRun sliced = start(Workload.Book.SLICED, broker, size)) {
      List<EngineRun> all = List.of(shares, mixed, sliced);
      all.forEach(EngineRun::loadAndWarmUp);
      for (int round = 0; round < size.rounds(); round++) {
        progress.accept("workloads: round " + (round + 1));
        double ofMixed = mixed.backlogRate();
        double ofShares = shares.backlogRate();
        runs.add("mixedThroughputVsShares", ofMixed, ofShares, "ticks/s");
        runs.add("slicedThroughputVsFewLimits", sliced.backlogRate(), ofShares, "ticks/s");
      }
      all.forEach(EngineRun::checkAgainstReport);
    }
    return runs.medians();
  }

  private static EngineRun start(Workload.Book book, BenchCluster broker, BenchSize size) {
    return new EngineRun(
        broker,
        broker.cluster(book.name().toLowerCase(Locale.ROOT) + "."),
        new Workload(size.scale(), book),
        (int) (HEAP_OVER_USUAL * size.heapMiB()));
  }
}
