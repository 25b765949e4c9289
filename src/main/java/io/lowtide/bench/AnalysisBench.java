package io.lowtide.bench;

import io.lowtide.analysis.Allocation;
import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Optimisation;
import io.lowtide.analysis.Optimiser;
import io.lowtide.analysis.Progress;
import io.lowtide.analysis.WeightBounds;
import io.lowtide.market.Settings;
import java.util.Map;

/** How the backtest grows with days, and how long a wide frontier takes. */
public final class AnalysisBench {

  /** Well past the 1,260 days after which a day's history stops growing. */
  private static final int DAYS = 5000;

  private AnalysisBench() {}

  /** Prints seconds for each frontier, and microseconds a day for each backtest. */
  public static void main(String[] args) {
    SimulatedHistory wide = SimulatedHistory.of(500, 300);
    for (Optimiser.Horizons horizons : Optimiser.Horizons.values()) {
      System.out.println(horizons + " " + frontierSeconds(wide, horizons) + ";");
    }
    double shorter = Double.POSITIVE_INFINITY;
    double longer = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 3; run++) {
      shorter = Math.min(shorter, backtestMicrosADay(DAYS));
      longer = Math.min(longer, backtestMicrosADay(2 * DAYS));
    }
    System.out.printf("short %s;%nlong %s;%n", shorter, longer);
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
    return ((System.nanoTime() - start) / 1e9);
  }

  private static double backtestMicrosADay(int days) {
    DataSet data = SimulatedHistory.of(5, days);
    long start = System.nanoTime();
    Backtest.of(data, Settings.DEFAULTS, SimulatedHistory.BOOK, Progress.NONE);
    return 1e6 * ((System.nanoTime() - start) / 1e9) / days;
  }
}
