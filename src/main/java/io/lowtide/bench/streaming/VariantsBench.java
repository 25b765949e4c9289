package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.workload.Workload;
import io.lowtide.kafka.Cluster;
import java.util.List;

/**
 * Ticks a second with compression, a mapped feed or a second thread, in turns with none of them.
 */
public final class VariantsBench {
  private static final long MAPPED_TICKS = BenchSize.TIMED_TICKS / 4;

  private VariantsBench() {}

  public static List<Measurement> run(BenchCluster broker, BenchSize size) {
    Workload workload = new Workload(size.scale());
    Cluster withFeeds = broker.cluster("feeds.");
    PairedRuns runs = new PairedRuns();
    try (EngineRun engine =
            new EngineRun(broker, withFeeds, workload, size.heapMiB(), Feed.settings(withFeeds));
        EngineRun twoThreads =
            new EngineRun(
                broker,
                broker.cluster("threads."),
                workload,
                size.heapMiB(),
                "kafka: {num.stream.threads: 2}")) {
      twoThreads.loadAndWarmUp();
      engine.loadAndWarmUp();
      engine.backlogRate(MAPPED_TICKS, Feed.MAPPED, () -> {});
      for (int round = 0; round < size.rounds(); round++) {
        double compressed = engine.backlogRate(BenchSize.TIMED_TICKS, Feed.COMPRESSED, () -> {});
        double plain = engine.backlogRate();
        runs.add("throughputWithTwoThreadsVsOne", twoThreads.backlogRate(), plain, "ticks/s");
        runs.add("compressedThroughputVsPlain", compressed, plain, "ticks/s");
        runs.add(
            "mappedThroughputVsPlain",
            engine.backlogRate(MAPPED_TICKS, Feed.MAPPED, () -> {}),
            plain,
            "ticks/s");
      }
      engine.checkAgainstReport();
      twoThreads.checkAgainstReport();
    }
    return runs.medians();
  }
}
