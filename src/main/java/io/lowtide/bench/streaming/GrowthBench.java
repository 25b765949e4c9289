package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.market.Bar;
import io.lowtide.records.input.InputEncoder;
import java.util.List;
import java.util.function.Consumer;

/** An engine with ten times the instruments and positions, in turns with one of the usual size. */
public final class GrowthBench {
  private static final int GROWTH = 10;
  private static final double MIB = 1 << 20;

  /** A date, a close, a volume and a spread. */
  private static final int BYTES_A_BAR = Integer.BYTES + 3 * Double.BYTES;

  private GrowthBench() {}

  public static List<Measurement> run(
      BenchCluster broker, BenchSize size, Consumer<String> progress) {
    BenchSize tenfold = new BenchSize(GROWTH * size.scale(), size.quick());
    Workload workload = new Workload(tenfold.scale());
    PairedRuns runs = new PairedRuns();
    try (EngineRun usual =
            new EngineRun(
                broker, broker.cluster("usual."), new Workload(size.scale()), size.heapMiB());
        EngineRun large =
            new EngineRun(broker, broker.cluster("large."), workload, tenfold.heapMiB())) {
      usual.loadAndWarmUp();
      progress.accept("ten times the size: loading");
      large.address();
      double empty = large.process().liveHeapMiB();
      large.loadHistory();
      double withHistory = large.process().liveHeapMiB();
      large.loadBooks();
      large.liveRate(BenchSize.WARM_UP_TICKS);
      for (int round = 0; round < size.rounds(); round++) {
        progress.accept("ten times the size: round " + (round + 1));
        runs.add(
            "timeAtTenTimesTheSize",
            1e9 / large.backlogRate(),
            1e9 / usual.backlogRate(),
            "ns a tick");
      }
      progress.accept("ten times the size: checking its figures");
      large.checkAgainstReport();
      runs.add(
          "memoryAtTenTimesTheSize",
          large.process().peakResidentMiB(),
          usual.process().peakResidentMiB(),
          "MiB");
      long instruments = workload.bars().stream().map(Bar::symbol).distinct().count();
      runs.add(
          "heapAnInstrumentVsItsBars",
          MIB * (withHistory - empty) / (double) instruments,
          (double) BYTES_A_BAR * workload.bars().size() / (double) instruments,
          "bytes");
      runs.add(
          "heapAPositionVsItsRecord",
          MIB * (large.process().liveHeapMiB() - withHistory) / workload.positions().size(),
          InputEncoder.encode(new Input.OfPosition(workload.positions().get(0))).length,
          "bytes");
    }
    return runs.medians();
  }
}
