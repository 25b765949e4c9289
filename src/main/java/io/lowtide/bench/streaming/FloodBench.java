package io.lowtide.bench.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Measurement;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.OperatingException;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.InputPublisher;
import io.lowtide.market.GivenValues;
import io.lowtide.market.Instrument;
import io.lowtide.market.ticks.Quote;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a quarter of the workload twice, the second time among a million symbols that nobody holds.
 * Both must give the report's figures.
 */
public final class FloodBench {
  private static final int ROUNDS = 20;
  private static final int TICKS_A_ROUND = 10_000;

  /** One in this many has an instrument record as well as a quote. */
  private static final int A_RECORD = 10;

  private record Outcome(JsonNode portfolios, double heapMiB) {}

  private FloodBench() {}

  public static List<Measurement> run(
      BenchCluster broker, BenchSize size, Consumer<String> progress) {
    Workload workload = new Workload(size.scale() / 4);
    Outcome calm = run(broker, "calm.", workload, size, 0);
    progress.accept("with the flood");
    Outcome flooded = run(broker, "flood.", workload, size, size.quick() ? 200_000 : 1_000_000);
    String wrong = ExpectedFigures.difference(calm.portfolios(), flooded.portfolios());
    if (wrong != null) {
      throw new OperatingException("the flood changed the figures at " + wrong, null);
    }
    return List.of(
        new Measurement("liveHeapAfterFloodVsNone", flooded.heapMiB(), calm.heapMiB(), "MiB"));
  }

  private static Outcome run(
      BenchCluster broker, String prefix, Workload workload, BenchSize size, int symbols) {
    Cluster cluster = broker.cluster(prefix);
    try (ChildJvm engine = broker.startEngine(cluster, size.heapMiB(), "{}");
        WorkloadSender sender = new WorkloadSender(workload, cluster);
        InputPublisher flood = new InputPublisher(cluster)) {
      String address = BenchCluster.addressOf(engine);
      sender.sendHistory();
      sender.sendPositions();
      workload.limits().forEach(limit -> sender.send(limit.id(), new Input.OfLimit(limit)));
      sender.flush();
      broker.awaitDrained(engine, cluster, Kind.values());
      for (int round = 0; round < ROUNDS; round++) {
        sender.sendNext(TICKS_A_ROUND);
        for (int i = round * symbols / ROUNDS; i < (round + 1) * symbols / ROUNDS; i++) {
          flood.send(new Input.OfTick(new Quote(sender.marketTime(), "FLOOD" + i, 9.99, 10.01)));
          if (i % A_RECORD == 0) {
            flood.send(
                new Input.OfInstrument(
                    new Instrument("FLOOD" + i, null, null, 100, null, null, GivenValues.NONE)));
          }
        }
      }
      flood.flush();
      sender.flush();
      broker.awaitDrained(engine, cluster, Kind.values());
      ExpectedFigures.eventually(
          "the engine", sender.expected(), () -> BenchCluster.riskAt(address, ""));
      return new Outcome(BenchCluster.riskAt(address, "").path("portfolios"), engine.liveHeapMiB());
    }
  }
}
