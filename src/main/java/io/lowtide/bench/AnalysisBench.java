package io.lowtide.bench;

import io.lowtide.analysis.Allocation;
import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Optimisation;
import io.lowtide.analysis.Optimiser;
import io.lowtide.analysis.Progress;
import io.lowtide.analysis.WeightBounds;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.SimulatedHistory;
import io.lowtide.market.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How a backtest of all measures grows with days, and how long a wide frontier takes, in a heap of
 * 1 GiB.
 */
public final class AnalysisBench {
  private static final int HEAP_MIB = 1024;
  private static final double ALLOWED_FRONTIER_SECONDS = 30;

  /** Well past the 1,260 days after which a day's history stops growing. */
  private static final int DAYS = 5000;

  private AnalysisBench() {}

  static List<Measurement> run(Path folder, BenchSize size) {
    List<String> flags = new ArrayList<>(ChildJvm.heap(HEAP_MIB));
    flags.addAll(ChildJvm.COMMAND_FLAGS);
    PairedRuns runs = new PairedRuns();
    for (int round = 0; round < size.rounds(); round++) {
      try (ChildJvm child = new ChildJvm(folder, flags, Map.of(), AnalysisBench.class.getName())) {
        runs.add("frontierHeldVsAllowed", read(child, "HELD"), ALLOWED_FRONTIER_SECONDS, "s");
        runs.add("frontierBySizeVsAllowed", read(child, "SIZE"), ALLOWED_FRONTIER_SECONDS, "s");
        runs.add("backtestDayVsHalfAsMany", read(child, "long"), read(child, "short"), "us");
      }
    }
    return runs.medians();
  }

  private static double read(ChildJvm child, String name) {
    return Double.parseDouble(child.await("(?m)^" + name + " (\\S+);"));
  }

  /** Prints its times, and stays until its input is closed. */
  public static void main(String[] args) throws IOException {
    DataSet wide = SimulatedHistory.of(500, 300);
    for (Optimiser.Horizons horizons : Optimiser.Horizons.values()) {
      System.out.println(horizons + " " + frontierSeconds(wide, horizons) + ";");
    }
    backtestMicrosADay(DAYS);
    double before = backtestMicrosADay(DAYS);
    double ofLong = backtestMicrosADay(2 * DAYS);
    double ofShort = (before + backtestMicrosADay(DAYS)) / 2;
    System.out.printf("short %s;%nlong %s;%n", ofShort, ofLong);
    System.in.readAllBytes();
  }

  private static double frontierSeconds(DataSet data, Optimiser.Horizons horizons) {
    Optimisation.Request request =
        new Optimisation.Request(
            SimulatedHistory.BOOK, Double.NaN, 20, horizons, new WeightBounds(0, 1), Map.of());
    long start = System.nanoTime();
    Optimisation found = Optimisation.of(data, Settings.DEFAULTS, request, Progress.NONE);
    if (!found.points().stream().allMatch(Allocation::converged)) {
      throw new IllegalStateException("a point of the frontier did not converge");
    }
    return Waits.secondsSince(start);
  }

  private static double backtestMicrosADay(int days) {
    DataSet data = SimulatedHistory.of(5, days);
    long start = System.nanoTime();
    Backtest.of(data, Settings.DEFAULTS, SimulatedHistory.BOOK, false, Progress.NONE);
    return 1e6 * Waits.secondsSince(start) / days;
  }
}
