package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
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
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What the embedded history costs the engine, how fast its charts are, and how much it stores. */
public record HistoryBench(BenchCluster broker, BenchSize size, Consumer<String> progress) {
  private static final int CHARTS = 21;
  private static final int WARM_UP_CHARTS = 20;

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
    try (EngineRun on = new EngineRun(broker, with, workload, size.heapMiB());
        EngineRun off = new EngineRun(broker, without, workload, size.heapMiB())) {
      on.loadAndWarmUp();
      off.loadAndWarmUp();
      SimulatedYear year = SimulatedYear.fromFirstDaysEnd(with, workload.limits().size());
      progress.accept("history: throughput with and without");
      PairedRuns runs = new PairedRuns();
      // A run is a minute of market time, so that each pays for one minute's records.
      long ticks = BenchSize.TIMED_TICKS;
      for (int round = 0; round < size.rounds(); round++) {
        double onBefore = on.process().processorSeconds();
        double offBefore = off.process().processorSeconds();
        runs.add("throughputWithHistoryVsWithout", on.backlogRate(), off.backlogRate(), "ticks/s");
        runs.add(
            "liveThroughputWithHistoryVsWithout",
            on.liveRate(ticks),
            off.liveRate(ticks),
            "ticks/s");
        // History gives way to ticks, so only this counts what it does after them.
        runs.add(
            "processorWithHistoryVsWithout",
            on.process().processorSeconds() - onBefore,
            off.process().processorSeconds() - offBefore,
            "s");
      }
      figures.addAll(runs.medians());
      return year;
    }
  }

  /**
   * Each chart is of a book that none has asked for, so its rows are not in the database's cache.
   */
  private static List<Measurement> timeCharts(String address) {
    HttpClient http = HttpClient.newHttpClient();
    PairedRuns runs = new PairedRuns();
    int book = 0;
    for (int round = -WARM_UP_CHARTS; round < CHARTS; round++) {
      double day = timeChart(http, address, Workload.book(book++), "day");
      for (String span : List.of("year", "month", "week")) {
        double millis = timeChart(http, address, Workload.book(book++), span);
        if (round >= 0) {
          runs.add(span + "ChartVsDayChart", millis, day, "ms");
        }
      }
    }
    return runs.medians();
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
