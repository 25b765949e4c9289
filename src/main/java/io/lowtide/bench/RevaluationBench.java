package io.lowtide.bench;

import static java.util.Objects.requireNonNull;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.engine.OperatingException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link Revaluation} under JMH. */
final class RevaluationBench {
  private RevaluationBench() {}

  static List<Measurement> run(BenchSize size) {
    PairedRuns runs = new PairedRuns();
    for (int round = 0; round < size.rounds(); round++) {
      Map<String, RunResult> results = measure(options("(incremental|dense|oneRow)"));
      RunResult typical = requireNonNull(results.get("incremental2000"));
      add(
          runs,
          "revaluationAt10000Vs100",
          results.get("incremental10000"),
          results.get("incremental100"));
      add(runs, "revaluationVsDense", typical, results.get("dense"));
      add(runs, "revaluationVsOneRow", typical, results.get("oneRow"));
      double allocated =
          requireNonNull(typical.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
      runs.add("revaluationAllocationVsOneObject", allocated, 16, "bytes a tick");
      if (!size.quick()) {
        ChainedOptionsBuilder scalar =
            options("incremental").param("positions", "2000").jvmArgsAppend("-XX:-UseSuperWord");
        add(runs, "revaluationVsUnvectorised", typical, measure(scalar).get("incremental2000"));
      }
    }
    return runs.medians();
  }

  private static void add(
      PairedRuns runs, String name, @Nullable RunResult value, @Nullable RunResult baseline) {
    runs.add(
        name,
        requireNonNull(value).getPrimaryResult().getScore(),
        requireNonNull(baseline).getPrimaryResult().getScore(),
        "ns a tick");
  }

  private static ChainedOptionsBuilder options(String methods) {
    TimeValue iteration = TimeValue.milliseconds(400);
    return new OptionsBuilder()
        .include(Revaluation.class.getName() + "." + methods)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .warmupIterations(3)
        .warmupTime(iteration)
        .measurementIterations(3)
        .measurementTime(iteration)
        .forks(1)
        .jvmArgsPrepend(ChildJvm.LINUX_FLAGS.toArray(String[]::new))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  /** By method name and number of positions. */
  private static Map<String, RunResult> measure(ChainedOptionsBuilder options) {
    try {
      Map<String, RunResult> results = new HashMap<>();
      for (RunResult result : new Runner(options.build()).run()) {
        String method = result.getParams().getBenchmark().replaceAll(".*\\.", "");
        results.put(
            method + Objects.toString(result.getParams().getParam("positions"), ""), result);
      }
      return results;
    } catch (RunnerException failure) {
      throw new OperatingException("JMH failed: " + failure.getMessage(), failure);
    }
  }
}
