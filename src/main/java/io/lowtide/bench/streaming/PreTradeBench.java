package io.lowtide.bench.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.PairedRuns;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.config.TopicSettings;
import io.lowtide.engine.OperatingException;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.ChangeWriter;
import io.lowtide.kafka.Cluster;
import io.lowtide.ledger.Nav;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Bound;
import io.lowtide.limits.Limit;
import io.lowtide.limits.Rule;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.market.Bar;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.measures.Slicing;
import io.lowtide.web.view.JsonTrees;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The pre-trade check on a book that holds every instrument, while ticks come. The calls and their
 * baselines take turns, one at a time, so that a pause falls on any of them alike.
 */
public final class PreTradeBench implements AutoCloseable {
  private static final String FUND = "orders";
  private static final String BOOK = FUND + "/book";
  private static final Duration LONGEST = Duration.ofMinutes(2);
  private static final int CALLS = 1_000;
  private static final int OPEN_ORDERS = 20;
  private static final int ROUNDS_A_BURST = 20;
  private static final int TICKS_A_BURST = 100;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Random random = new Random(1);
  private final List<String> symbols;
  private final ChildJvm engine;
  private final WorkloadSender sender;
  private final ChangeWriter writer;
  private String address = "";

  private PreTradeBench(BenchCluster broker, Cluster cluster, BenchSize size) {
    Workload workload = new Workload(size.scale());
    symbols = workload.bars().stream().map(Bar::symbol).distinct().toList();
    sender = new WorkloadSender(workload, cluster);
    writer = new ChangeWriter(cluster);
    engine = broker.startEngine(cluster, size.heapMiB());
  }

  public static List<Measurement> run(BenchCluster broker, BenchSize size) {
    Cluster cluster = broker.cluster("pre-trade.");
    try (PreTradeBench bench = new PreTradeBench(broker, cluster, size)) {
      bench.load(broker, cluster);
      return bench.measure(size.rounds());
    }
  }

  private void load(BenchCluster broker, Cluster cluster) {
    sender.sendHistory();
    long opened = Workload.START - Nanos.HOUR;
    symbols.forEach(
        it -> sender.send(BOOK, new Input.OfPosition(new Position(opened, BOOK, it, 1_000))));
    sender.send(FUND, new Input.OfNav(new Nav(opened, FUND, 1e6 * symbols.size(), null)));
    Figure gross = Figure.of(Measure.GROSS_EXPOSURE);
    Slicing perSymbol = new Slicing(List.of(), "symbol");
    ThresholdUnit ofNav = ThresholdUnit.PERCENT_OF_NAV;
    List.of(
            Limit.standing("book-oamlr", BOOK, Measure.OAMLR, 1e12),
            Limit.standing("book-gross", BOOK, Measure.GROSS_EXPOSURE, 1e12),
            Limit.standing("var", FUND, Rule.cap(Measure.REGULATORY_VAR, null).in(ofNav), 50),
            Limit.standing(
                "name", FUND, new Rule(gross, null, perSymbol, Double.NaN, Bound.UPPER, ofNav), 10),
            Limit.standing(
                "large-names", FUND, new Rule(gross, null, perSymbol, 5, Bound.UPPER, ofNav), 40))
        .forEach(limit -> sender.send(limit.id(), new Input.OfLimit(limit)));
    sender.flush();
    address = BenchCluster.addressOf(engine);
    broker.awaitDrained(engine, cluster, Kind.values());
    Waits.until(
        "an order to pass",
        () -> {
          JsonNode answer = JsonTrees.parse(call("POST", "/api/v1/pre-trade", order("")));
          return answer.path("decision").asText().equals("PASS")
              && answer.path("limits").size() == 5;
        });
  }

  private List<Measurement> measure(int rounds) {
    Runnable empty = () -> call("GET", "/health/live", "");
    Runnable plain = () -> pass("");
    byte[] record = order("").getBytes(UTF_8);
    // A topic with the reservations' partitions and replicas, which the engine does not read.
    Runnable write = () -> writer.write(TopicSettings.PRE_TRADE, BOOK, record);
    Runnable cancel = () -> call("DELETE", "/api/v1/reservations?orderId=timed", "");
    List<Runnable> calls = List.of(empty, plain, write, () -> reserve("timed"), cancel);
    slowest(calls, 2 * CALLS);
    PairedRuns runs = new PairedRuns();
    for (int round = 0; round < rounds; round++) {
      double[] alone = slowest(calls, CALLS);
      runs.add("preTradeCheckVsEmptyCall", alone[1], alone[0], "ms");
      runs.add("preTradeReserveVsKafkaWrite", alone[3], alone[2], "ms");
    }
    IntStream.range(0, OPEN_ORDERS).forEach(order -> reserve("open" + order));
    for (int round = 0; round < rounds; round++) {
      double[] crowded = slowest(List.of(empty, plain), CALLS);
      runs.add("preTradeCheckWith20ReservedVsEmptyCall", crowded[1], crowded[0], "ms");
    }
    return runs.medians();
  }

  /** The 99th percentile of each call, in milliseconds. */
  private double[] slowest(List<Runnable> calls, int rounds) {
    double[][] millis = new double[calls.size()][rounds];
    long began = System.nanoTime();
    int done = 0;
    for (; done < rounds && Waits.secondsSince(began) < LONGEST.toSeconds(); done++) {
      if (done % ROUNDS_A_BURST == 0) {
        sender.sendNext(TICKS_A_BURST);
      }
      for (int call = 0; call < calls.size(); call++) {
        long start = System.nanoTime();
        calls.get(call).run();
        millis[call][done] = 1e3 * Waits.secondsSince(start);
      }
    }
    int count = done;
    return Arrays.stream(millis)
        .mapToDouble(its -> Arrays.stream(its, 0, count).sorted().toArray()[count * 99 / 100])
        .toArray();
  }

  private String order(String more) {
    return "{\"portfolio\":\"%s\",\"trades\":[{\"symbol\":\"%s\",\"quantity\":%d}]%s}"
        .formatted(
            BOOK,
            symbols.get(random.nextInt(symbols.size())),
            random.nextBoolean() ? 100 : -100,
            more);
  }

  private void reserve(String orderId) {
    pass(",\"orderId\":\"" + orderId + "\",\"reserveFor\":\"1h\"");
  }

  /** Any other answer may have taken a shorter way. */
  private void pass(String more) {
    String answer = new String(call("POST", "/api/v1/pre-trade", order(more)), UTF_8);
    if (!answer.contains("\"decision\":\"PASS\"")) {
      throw new OperatingException("an order within every limit did not pass: " + answer, null);
    }
  }

  private byte[] call(String method, String path, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address + path))
            .timeout(Duration.ofSeconds(30))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    try {
      return http.send(request, HttpResponse.BodyHandlers.ofByteArray()).body();
    } catch (IOException failure) {
      throw new OperatingException("the engine did not answer " + path + ": " + failure, failure);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new OperatingException("stopped", stopped);
    }
  }

  @Override
  public void close() {
    writer.close();
    sender.close();
    engine.close();
  }
}
