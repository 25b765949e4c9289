package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One engine's throughput, latency and memory through a real broker. */
public final class StreamingBench {
  private static final double ALLOWED_RESIDENT_MIB = 2048;
  private static final Duration IDLE = Duration.ofSeconds(3);

  private StreamingBench() {}

  public static List<Measurement> run(
      BenchCluster broker, BenchSize size, Consumer<String> progress) {
    Workload workload = new Workload(size.scale());
    PairedRuns runs = new PairedRuns();
    StolenTime stolen = new StolenTime();
    progress.accept("the engine: loading the workload");
    try (EngineRun engine =
        new EngineRun(broker, broker.cluster("bench."), workload, size.heapMiB())) {
      engine.loadAndWarmUp();
      ThroughputRounds.Rates rates =
          new ThroughputRounds(broker, engine, size, runs, progress).run(workload);
      new LatencyRounds(broker, engine, size, runs, progress).run(workload, rates);
      progress.accept("the engine: checking its figures");
      engine.checkAgainstReport();
      for (int round = 0; round < size.rounds(); round++) {
        runs.add("idleProcessorVsOneCore", idleCores(engine.process()), 1, "cores");
      }
      runs.add(
          "residentMemoryVsAllowed",
          engine.process().peakResidentMiB(),
          ALLOWED_RESIDENT_MIB * Math.max(1, size.scale()),
          "MiB");
    }
    return Stream.concat(runs.medians().stream(), Stream.of(stolen.sinceStart())).toList();
  }

  private static double idleCores(ChildJvm engine) {
    Waits.untilMachineIsIdle();
    double before = engine.processorSeconds();
    long start = System.nanoTime();
    Waits.sleep(IDLE);
    return (engine.processorSeconds() - before) / Waits.secondsSince(start);
  }
}
