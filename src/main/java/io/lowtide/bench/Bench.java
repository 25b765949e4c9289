package io.lowtide.bench;

import com.sun.management.OperatingSystemMXBean;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.LinuxProc;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.streaming.BenchCluster;
import io.lowtide.bench.streaming.FloodBench;
import io.lowtide.bench.streaming.GrowthBench;
import io.lowtide.bench.streaming.HistoryBench;
import io.lowtide.bench.streaming.MonthsBench;
import io.lowtide.bench.streaming.PreTradeBench;
import io.lowtide.bench.streaming.RestartBench;
import io.lowtide.bench.streaming.StoreGrowthBench;
import io.lowtide.bench.streaming.StreamingBench;
import io.lowtide.bench.streaming.VariantsBench;
import io.lowtide.bench.streaming.WorkloadsBench;
import io.lowtide.engine.OperatingException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The whole benchmark. All of its traffic is on loopback, and each part ends by itself. */
public final class Bench {
  /** The parts, which can be run alone. */
  public enum Part {
    STREAMING,
    GROWTH,
    RESTART,
    VARIANTS,
    WORKLOADS,
    FORMATS,
    REVALUATION,
    PRETRADE,
    COMMANDS,
    ANALYSIS,
    HISTORY,
    STORES,
    MONTHS,
    FLOOD;

    /**
     * A full run of the streaming part brings the growth part with it.
     *
     * @param only those asked for; empty for the usual ones
     */
    public boolean isWanted(List<Part> only, boolean quick) {
      return only.isEmpty()
          ? !quick || this == STREAMING
          : only.contains(this) || (this == GROWTH && !quick && only.contains(STREAMING));
    }
  }

  public record Hardware(String processor, int cores, long memoryGiB, String system, String java) {}

  private Bench() {}

  /**
   * @param folder for scratch files, of which there will be some gigabytes
   * @param data the data set on which to time {@code report}; null for a simulated week
   */
  public static List<Measurement> run(
      Part part, BenchSize benchSize, Path folder, @Nullable Path data, Consumer<String> progress) {
    progress.accept(part.name().toLowerCase(Locale.ROOT));
    try {
      return switch (part) {
        case STREAMING ->
            onBroker(folder, broker -> StreamingBench.run(broker, benchSize, progress));
        case GROWTH -> onBroker(folder, broker -> GrowthBench.run(broker, benchSize, progress));
        case RESTART -> onBroker(folder, broker -> RestartBench.run(broker, benchSize));
        case VARIANTS -> onBroker(folder, broker -> VariantsBench.run(broker, benchSize));
        case WORKLOADS ->
            onBroker(folder, broker -> WorkloadsBench.run(broker, benchSize, progress));
        case FORMATS -> WireFormatBench.run(benchSize);
        case REVALUATION -> RevaluationBench.run(benchSize);
        case COMMANDS -> CommandBench.run(folder, data, benchSize);
        case PRETRADE -> onBroker(folder, broker -> PreTradeBench.run(broker, benchSize));
        case HISTORY ->
            onBroker(folder, broker -> new HistoryBench(broker, benchSize, progress).run());
        case ANALYSIS -> AnalysisBench.run(folder, benchSize);
        case MONTHS -> onBroker(folder, broker -> MonthsBench.run(broker, benchSize, progress));
        case FLOOD -> onBroker(folder, broker -> FloodBench.run(broker, benchSize, progress));
        case STORES -> onBroker(folder, broker -> List.of(StoreGrowthBench.run(broker)));
      };
    } catch (IOException failure) {
      throw new OperatingException(
          "the benchmark could not use " + folder + ": " + failure, failure);
    }
  }

  private static List<Measurement> onBroker(
      Path folder, Function<BenchCluster, List<Measurement>> measure) {
    try (BenchCluster broker = new BenchCluster(folder)) {
      return measure.apply(broker);
    }
  }

  public static Hardware hardware() {
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    return new Hardware(
        LinuxProc.find("cpuinfo", "model name.*: (.*)").orElse(system.getArch()),
        system.getAvailableProcessors(),
        Math.round(system.getTotalMemorySize() / Math.pow(2, 30)),
        system.getName() + " " + system.getArch(),
        System.getProperty("java.vm.name") + " " + System.getProperty("java.version"));
  }
}
