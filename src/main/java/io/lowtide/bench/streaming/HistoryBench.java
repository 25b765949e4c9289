package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.config.HistorySettings;
import io.lowtide.engine.OperatingException;
import io.lowtide.kafka.Cluster;
import io.lowtide.market.Nanos;
import io.lowtide.web.view.JsonTrees;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** What the embedded history costs the engine, how fast its charts are, and how much it stores. */
public record HistoryBench(BenchCluster broker, BenchSize size, Consumer<String> progress) {
  private static final int CHARTS = 20;

  /** Long enough for history to have written what one run left, before the other engine's run. */
  private static final Duration BETWEEN_RUNS = Duration.ofSeconds(1);

  public List<Measurement> run() {
    List<Measurement> figures = new ArrayList<>();
    SimulatedYear year = measureThroughput(figures);
    progress.accept("history: storing a simulated year");
    Cluster cluster = broker.cluster("year.");
    figures.addAll(year.store(broker.historyOf(cluster), size.quick() ? 2 : 25));
    progress.accept("history: charts");
    try (ChildJvm engine = broker.startEngine(cluster, size.heapMiB())) {
      figures.addAll(timeCharts(BenchCluster.addressOf(engine)));
    }
    return figures;
  }

  private SimulatedYear measureThroughput(List<Measurement> figures) {
    progress.accept("history: loading the workload into two engines");
    Workload workload = new Workload(size.scale());
    Cluster with = broker.cluster("with.");
    Cluster without =
        new Cluster(
            with.bootstrapServers(),
            broker.cluster("without.").config().withHistory(HistorySettings.OFF));
    try (EngineRun on = new EngineRun(broker, with, workload, size.heapMiB())) {
      on.keepUpWith(size.warmUpTicks());
      try (EngineRun off = new EngineRun(broker, without, workload, size.heapMiB())) {
        off.keepUpWith(size.warmUpTicks());
        SimulatedYear year = SimulatedYear.fromFirstDaysEnd(with, workload.limits().size());
        progress.accept("history: throughput with and without");
        // A run is a minute of market time, so that each pays for one minute's records.
        long ticks = size.quick() ? 1_000_000 : 6_000_000;
        figures.add(
            inTurns(
                "throughputWithHistoryVsWithout",
                ticks,
                on,
                off,
                engine -> engine.workOff(ticks, () -> {})));
        figures.add(
            inTurns(
                "liveThroughputWithHistoryVsWithout",
                ticks,
                on,
                off,
                engine -> engine.keepUpWith(ticks)));
        return year;
      }
    } finally {
      broker.deleteTopics("with");
    }
  }

  /** Without, with, with and without, so that a drift in the machine's speed cancels. */
  private Measurement inTurns(
      String name, long ticks, EngineRun on, EngineRun off, ToDoubleFunction<EngineRun> run) {
    int rounds = size.quick() ? 1 : 2;
    double with = 0;
    double without = 0;
    for (int round = 0; round < rounds; round++) {
      for (EngineRun engine : List.of(off, on, on, off)) {
        double seconds = run.applyAsDouble(engine);
        with += engine.equals(on) ? seconds : 0;
        without += engine.equals(on) ? 0 : seconds;
        Waits.sleep(BETWEEN_RUNS);
      }
    }
    double each = 2.0 * rounds * (double) ticks;
    return new Measurement(name, each / with, each / without, "ticks/s");
  }

  /**
   * Each chart is of a book that none has asked for, so its rows are not in the database's cache.
   */
  private static List<Measurement> timeCharts(String address) {
    HttpClient http = HttpClient.newHttpClient();
    List<String> spans = List.of("day", "week", "month", "year");
    List<Double> medians = new ArrayList<>();
    int book = 0;
    for (String span : spans) {
      List<Double> millis = new ArrayList<>();
      for (int chart = 0; chart < 2 * CHARTS; chart++) {
        millis.add(timeChart(http, address, Workload.book(book++), span));
      }
      medians.add(millis.stream().skip(CHARTS).sorted().toList().get(CHARTS / 2));
    }
    return List.of(
        new Measurement("yearChartVsDayChart", medians.get(3), medians.get(0), "ms"),
        new Measurement("monthChartVsDayChart", medians.get(2), medians.get(0), "ms"),
        new Measurement("weekChartVsDayChart", medians.get(1), medians.get(0), "ms"));
  }

  private static double timeChart(HttpClient http, String address, String portfolio, String span) {
    URI chart = URI.create(address + "/api/v1/history?portfolio=" + portfolio + "&span=" + span);
    long start = System.nanoTime();
    byte[] body =
        http.sendAsync(
                HttpRequest.newBuilder(chart).build(), HttpResponse.BodyHandlers.ofByteArray())
            .join()
            .body();
    double millis = (double) (System.nanoTime() - start) / Nanos.MILLI;
    int points = JsonTrees.parse(body).path("points").size();
    if (points < (span.equals("year") ? 250 : span.equals("day") ? SimulatedYear.MINUTES : 5)) {
      throw new OperatingException("a " + span + "'s chart has only " + points + " points", null);
    }
    return millis;
  }
}
