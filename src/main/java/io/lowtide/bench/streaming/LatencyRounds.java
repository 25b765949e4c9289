package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.streaming.LatencyProbes.Latencies;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.market.Bar;
import io.lowtide.records.input.InputEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/** An engine's time from a tick or a fill to its event, in turns with empty hops. */
record LatencyRounds(
    BenchCluster broker,
    EngineRun engine,
    BenchSize size,
    PairedRuns runs,
    Consumer<String> progress) {
  /** On busy cores the JIT compiler takes about this long over the path of a limit's event. */
  private static final Duration WARM_UP = Duration.ofSeconds(40);

  /** Long enough for a minute of market time to end in it. */
  private static final Duration WINDOW = Duration.ofSeconds(20);

  private static final Duration SHORT_WINDOW = Duration.ofSeconds(10);
  private static final int LONE_TICKS = 20;

  void run(Workload workload, ThroughputRounds.Rates rates) {
    double rate = rates.live() / 2;
    List<Latencies> ofHops = new ArrayList<>();
    progress.accept("latency: warming up");
    try (HopsRun hops = new HopsRun(broker, workload, false);
        HopsRun quick = size.quick() ? null : new HopsRun(broker, workload, true)) {
      hops.probes().underLoad(rate, SHORT_WINDOW);
      if (quick != null) {
        quick.probes().underLoad(rate, SHORT_WINDOW);
      }
      engine.probes().underLoad(rate, WARM_UP);
      for (int round = 0; round < size.rounds(); round++) {
        progress.accept("latency: round " + (round + 1));
        ofHops.add(hops.probes().underLoad(rate, WINDOW));
        Latencies own = engine.probes().underLoad(rate, WINDOW);
        addP99s("LatencyVsEmptyHops", own, ofHops.get(round));
        if (quick != null) {
          besideQuickHops(own, quick.probes().underLoad(rate, WINDOW));
          addP99s(
              "LatencyAtHalfBacklogRate",
              engine.probes().underLoad(rates.backlog() / 2, SHORT_WINDOW),
              hops.probes().underLoad(rates.backlog() / 2, SHORT_WINDOW));
        }
        addP99(
            "loneTickLatencyVsEmptyHops",
            engine.probes().alone(LONE_TICKS).ticks(),
            hops.probes().alone(LONE_TICKS).ticks());
      }
    }
    // Last, since they leave the engine larger. Hops have neither days nor history.
    for (int round = 0; !size.quick() && round < size.rounds(); round++) {
      progress.accept("latency: a day's turn and a year of history, round " + (round + 1));
      addP99s("LatencyAtDayTurn", overMidnight(rate), ofHops.get(round));
      addP99s(
          "LatencyWhileHistoryLoads",
          whileLoading(workload.barsOfOthers("R" + round), rate),
          ofHops.get(round));
    }
  }

  /** The market never shuts, so the day's end is stored while ticks come. */
  private Latencies overMidnight(double rate) {
    long settling = BenchSize.TIMED_TICKS / 6;
    engine.sender().turnDayAfter(settling + (long) (2 * rate));
    engine.probes().repeatPrices();
    engine.liveRate(settling);
    return engine.probes().underLoad(rate, WINDOW);
  }

  /** The bars are sent as fast as a producer takes them, with no markers. */
  private Latencies whileLoading(List<Bar> bars, double rate) {
    List<byte[]> values = bars.stream().map(Input.OfBar::new).map(InputEncoder::encode).toList();
    try (InputPublisher publisher = new InputPublisher(engine.cluster())) {
      CompletableFuture<Void> begun = new CompletableFuture<>();
      CompletableFuture<Void> sent =
          begun.thenRunAsync(
              () -> {
                values.forEach(value -> publisher.send(Kind.BARS, null, value));
                publisher.flush();
              });
      Latencies latencies = engine.probes().underLoad(rate, WINDOW, () -> begun.complete(null));
      sent.join();
      engine.awaitDrained();
      return latencies;
    }
  }

  private void besideQuickHops(Latencies own, Latencies quick) {
    addP99s("LatencyVsQuickHops", own, quick);
    runs.add(
        "medianTickLatencyVsQuickHops",
        Latencies.millisAt(50, own.ticks()),
        Latencies.millisAt(50, quick.ticks()),
        "ms");
  }

  private void addP99s(String name, Latencies own, Latencies hops) {
    addP99("tick" + name, own.ticks(), hops.ticks());
    addP99("fill" + name, own.fills(), hops.fills());
  }

  private void addP99(String name, Histogram own, Histogram hops) {
    runs.add(name, Latencies.millisAt(99, own), Latencies.millisAt(99, hops), "ms at p99");
  }
}
