package io.lowtide.bench.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.analysis.ListedData;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.market.History;
import io.lowtide.market.Nanos;
import io.lowtide.market.ticks.Quote;
import io.lowtide.market.ticks.Trade;
import io.lowtide.measures.Measure;
import io.lowtide.simulation.SimulatedStock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Plays 250 simulated days in which symbols, positions, books and limits come and go, and compares
 * the engine's size at the end with that halfway.
 */
public final class MonthsBench {
  private static final int HELD = 20;
  private static final int BOOKS = 10;
  private static final int CLOSED_A_DAY = 200;

  private final Random random = new Random(7);
  private final List<SimulatedStock> stocks =
      IntStream.range(0, HELD).mapToObj(rank -> Workload.stock(rank, random)).toList();
  private final InputPublisher publisher;
  private final int days;
  private final int symbolsADay;

  /** All that has been sent and that the fund's last figures could rest on. */
  private final List<Input> ofFund = new ArrayList<>();

  private MonthsBench(InputPublisher publisher, BenchSize size) {
    this.publisher = publisher;
    days = size.quick() ? 80 : 250;
    symbolsADay = (int) Math.max(CLOSED_A_DAY, 2000 * size.scale());
  }

  public static List<Measurement> run(
      BenchCluster broker, BenchSize size, Consumer<String> progress) {
    Cluster cluster = broker.cluster("months.");
    try (ChildJvm engine = broker.startEngine(cluster, size.heapMiB());
        InputPublisher publisher = new InputPublisher(cluster)) {
      String address = BenchCluster.addressOf(engine);
      MonthsBench bench = new MonthsBench(publisher, size);
      bench.open();
      double[][] sizes = new double[2][];
      for (int day = 1; day <= bench.days; day++) {
        bench.play(day);
        if (day % 5 == 0) {
          publisher.flush();
          broker.awaitDrained(engine, cluster, Kind.values());
        }
        if (day % (bench.days / 2) == 0) {
          progress.accept("day " + day);
          // The views and the last shares of forgetting follow the input.
          Waits.sleep(Duration.ofSeconds(3));
          sizes[2 * day / bench.days - 1] =
              new double[] {
                engine.liveHeapMiB(),
                TopicSizes.ofStores(broker, cluster),
                TopicSizes.ofCompactedOutputs(cluster)
              };
        }
      }
      ExpectedFigures.eventually(
          "the engine",
          bench.expected(),
          () -> BenchCluster.riskAt(address, "?portfolio=fund").at("/portfolios/0"));
      String when = "OnDay%dVsDay%d".formatted(bench.days, bench.days / 2);
      return List.of(
          new Measurement("liveHeap" + when, sizes[1][0], sizes[0][0], "MiB"),
          new Measurement("storeSize" + when, sizes[1][1], sizes[0][1], "KiB"),
          new Measurement("compactedOutputs" + when, sizes[1][2], sizes[0][2], "KiB"));
    }
  }

  private void open() {
    SimulatedStock.history(stocks, Workload.TODAY, History.MAX_DAYS, random)
        .forEach(bar -> send(new Input.OfBar(bar), true));
    for (int i = 0; i < HELD; i++) {
      String symbol = stocks.get(i).traits().symbol();
      send(
          new Input.OfPosition(new Position(Workload.START - Nanos.HOUR, book(i), symbol, 1000)),
          true);
    }
    send(new Input.OfLimit(Limit.standing("every-book", "*/*", Measure.OAMLR, 1e9)), false);
  }

  private void play(int day) {
    // The first day is a Monday.
    long open = Workload.START + ((day - 1) / 5 * 7L + (day - 1) % 5) * Nanos.DAY;
    long close = open + Nanos.MINUTE;
    for (int i = 0; i < HELD; i++) {
      SimulatedStock stock = stocks.get(i);
      stock.move(1, 0);
      send(new Input.OfTick(stock.quote(open, 1)), true);
      send(new Input.OfTick(stock.quote(close, 1)), true);
      send(new Input.OfTick(stock.trade(close, 1)), true);
      fill(open, book(i), stock.traits().symbol(), 1, stock.mid());
    }
    for (int i = 0; i < symbolsADay; i++) {
      String symbol = "NEW" + day + "-" + i;
      boolean traded = i < CLOSED_A_DAY;
      send(new Input.OfTick(new Quote(open, symbol, 9.99, 10.01)), traded && day == days);
      send(new Input.OfTick(new Trade(close, symbol, 10, 100)), traded && day == days);
      if (traded) {
        fill(open, book(i), symbol, 100, 10.01);
        fill(close, book(i), symbol, -100, 9.99);
      }
    }
    String brief = "trial/book" + day;
    fill(open, brief, "SIM0", 1, 10);
    fill(close, brief, "SIM0", -1, 10);
    send(new Input.OfLimit(Limit.standing("limit" + day, brief, Measure.OAMLR, 1e9)), false);
    send(new Input.OfLimit(Limit.removal("limit" + (day - 1), Nanos.NONE, Nanos.NEVER)), false);
  }

  private static String book(int number) {
    return "fund/book" + number % BOOKS;
  }

  private void fill(long time, String book, String symbol, double quantity, double price) {
    Fill fill = new Fill(time, symbol + "@" + time, 0, book, symbol, quantity).withPrice(price);
    send(new Input.OfFill(fill), book.startsWith("fund"));
  }

  private void send(Input input, boolean bearsOnFund) {
    publisher.send(input);
    if (bearsOnFund) {
      ofFund.add(input);
    }
  }

  private JsonNode expected() {
    return ExpectedFigures.of(new ListedData(ofFund)).at("/portfolios/0");
  }
}
