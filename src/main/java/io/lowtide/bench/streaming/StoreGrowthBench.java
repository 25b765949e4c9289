package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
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
import io.lowtide.measures.Measure;
import io.lowtide.simulation.SimulatedStock;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Plays 30 simulated days, and compares the size of the stores at the end with that halfway. */
public final class StoreGrowthBench {
  private static final int INSTRUMENTS = 20;
  private static final int MINUTES_A_DAY = 390;

  private final Random random = new Random(6);
  private final List<SimulatedStock> stocks =
      IntStream.range(0, INSTRUMENTS).mapToObj(rank -> Workload.stock(rank, random)).toList();

  private StoreGrowthBench() {}

  public static Measurement run(BenchCluster broker) {
    StoreGrowthBench bench = new StoreGrowthBench();
    Cluster cluster = broker.cluster("month.");
    double[] sizes = new double[2];
    try (ChildJvm engine = broker.startEngine(cluster, 1024);
        InputPublisher publisher = new InputPublisher(cluster)) {
      BenchCluster.addressOf(engine);
      SimulatedStock.history(bench.stocks, Workload.TODAY, History.MAX_DAYS, bench.random)
          .forEach(bar -> publisher.send(new Input.OfBar(bar)));
      publisher.send(new Input.OfLimit(Limit.standing("limit", "book", Measure.OAMLR, 1e6)));
      for (int day = 0; day < 30; day++) {
        bench.play(Workload.START + day * Nanos.DAY, publisher);
        publisher.flush();
        broker.awaitDrained(engine, cluster, Kind.values());
        if (day % 15 == 14) {
          sizes[day / 15] = TopicSizes.ofStores(broker, cluster);
        }
      }
    }
    return new Measurement("storeSizeOnDay30VsDay15", sizes[1], sizes[0], "KiB");
  }

  private void play(long open, InputPublisher publisher) {
    stocks.forEach(
        stock ->
            publisher.send(
                new Input.OfPosition(new Position(open, "book", stock.traits().symbol(), 1000))));
    for (int minute = 1; minute <= MINUTES_A_DAY; minute++) {
      long time = open + minute * Nanos.MINUTE;
      for (SimulatedStock stock : stocks) {
        stock.move(1.0 / MINUTES_A_DAY, 0);
        publisher.send(new Input.OfTick(stock.quote(time, 1)));
        publisher.send(new Input.OfTick(stock.trade(time, 1.0 / MINUTES_A_DAY)));
      }
      publisher.send(
          new Input.OfFill(
              new Fill(
                  time,
                  "F" + time,
                  0,
                  "book",
                  stocks.get(minute % INSTRUMENTS).traits().symbol(),
                  1)));
    }
  }
}
