package io.lowtide.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.bench.baseline.ParseOnly;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.config.Config;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.market.ticks.Trade;
import io.lowtide.simulation.DemoMarket;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** How soon commands give their first figures, each timed from the start of a new JVM. */
final class CommandBench {
  private static final double ALLOWED_DEMO_SECONDS = 10;

  private CommandBench() {}

  /**
   * @param data null for a simulated week
   */
  static List<Measurement> run(Path folder, @Nullable Path data, BenchSize size)
      throws IOException {
    Path files = data == null ? writeWeek(folder.resolve("week")) : data.toAbsolutePath();
    PairedRuns runs = new PairedRuns();
    for (int round = 0; round < size.rounds(); round++) {
      runs.add(
          "demoFirstFiguresVsAllowed",
          demoSeconds(folder.resolve("demo" + round)),
          ALLOWED_DEMO_SECONDS,
          "s");
      double report = seconds(folder, ChildJvm.PRODUCT, "report", files, "--format", "json");
      double parse = seconds(folder, ParseOnly.class.getName(), files);
      runs.add("reportVsParsing", report, parse, "s");
      runs.add("replayVsParsing", seconds(folder, ChildJvm.PRODUCT, "replay", files), parse, "s");
    }
    return runs.medians();
  }

  private static double demoSeconds(Path folder) {
    long start = System.nanoTime();
    try (ChildJvm demo =
        new ChildJvm(
            folder, ChildJvm.likeAnEngine(1024), Map.of(), ChildJvm.PRODUCT, "demo", "--port", 0)) {
      demo.await("(?m)^(fund +\\d)");
      return Waits.secondsSince(start);
    }
  }

  private static double seconds(Path folder, String mainClass, Object... args) {
    long start = System.nanoTime();
    try (ChildJvm child = new ChildJvm(folder, ChildJvm.COMMAND_FLAGS, Map.of(), mainClass, args)) {
      child.awaitSuccess();
      return Waits.secondsSince(start);
    }
  }

  private static Path writeWeek(Path folder) throws IOException {
    Files.createDirectories(folder);
    DemoMarket week = new DemoMarket(DemoMarket.configure(Config.DEFAULTS).settings(), 9);
    try (PrintWriter quotes = csv(folder, Kind.QUOTES, "ts,symbol,bid,ask");
        PrintWriter trades = csv(folder, Kind.TRADES, "ts,symbol,price,size");
        PrintWriter bars = csv(folder, Kind.BARS, "symbol,date,close,volume");
        PrintWriter positions = csv(folder, Kind.POSITIONS, "ts,portfolio,symbol,quantity")) {
      week.bars()
          .forEach(
              bar ->
                  row(
                      bars,
                      bar.symbol(),
                      LocalDate.ofEpochDay(bar.date()),
                      bar.close(),
                      (long) bar.volume()));
      week.positions()
          .forEach(
              held ->
                  row(
                      positions,
                      Nanos.toInstant(held.time()),
                      held.portfolio(),
                      held.symbol(),
                      (long) held.quantity()));
      week.forEachTick(
          tick -> {
            if (tick instanceof Quote quote) {
              row(quotes, Nanos.toInstant(tick.time()), tick.symbol(), quote.bid(), quote.ask());
            } else if (tick instanceof Trade trade) {
              row(
                  trades,
                  Nanos.toInstant(tick.time()),
                  tick.symbol(),
                  trade.price(),
                  (long) trade.size());
            }
          });
    }
    return folder;
  }

  private static PrintWriter csv(Path folder, Kind kind, String header) throws IOException {
    OutputStream file = Files.newOutputStream(folder.resolve(kind.label() + ".csv.gz"));
    PrintWriter out = new PrintWriter(new GZIPOutputStream(file, 1 << 16), false, UTF_8);
    out.println(header);
    return out;
  }

  private static void row(
      PrintWriter out, Object first, Object second, Object third, Object fourth) {
    out.println(first + "," + second + "," + third + "," + fourth);
  }
}
