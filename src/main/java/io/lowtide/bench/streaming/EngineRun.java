package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;

/** The product as users run it, with the workload loaded and its probes in place. */
final class EngineRun implements AutoCloseable {
  private final BenchCluster broker;
  private final Cluster cluster;
  private final ChildJvm engine;
  private final WorkloadSender sender;
  private final LatencyProbes probes;
  private final String address;

  EngineRun(BenchCluster broker, Cluster cluster, Workload workload, int heapMiB) {
    this.broker = broker;
    this.cluster = cluster;
    engine = broker.startEngine(cluster, heapMiB);
    sender = new WorkloadSender(workload, cluster);
    probes = new LatencyProbes(sender, cluster);
    sender.sendHistory();
    sender.sendPositions();
    workload.limits().forEach(limit -> sender.send(limit.id(), new Input.OfLimit(limit)));
    probes.sendSetUp();
    sender.flush();
    address = BenchCluster.addressOf(engine);
    awaitDrained();
    Waits.sleep(cluster.config().engine().historyQuiet().multipliedBy(2));
    awaitDrained();
  }

  ChildJvm process() {
    return engine;
  }

  LatencyProbes probes() {
    return probes;
  }

  String address() {
    return address;
  }

  /**
   * The seconds from a backlog appearing until every stage has worked it off.
   *
   * @param meanwhile runs as the backlog appears
   */
  double workOff(long ticks, Runnable meanwhile) {
    long start = sender.sendBacklog(ticks);
    meanwhile.run();
    awaitDrained();
    return Waits.secondsSince(start);
  }

  /** The seconds to send ticks as fast as the broker takes them, and to work them off meanwhile. */
  double keepUpWith(long ticks) {
    long start = System.nanoTime();
    sender.sendNext(ticks);
    sender.flush();
    awaitDrained();
    return Waits.secondsSince(start);
  }

  /** Every figure of every portfolio and position, and every limit's value and state. */
  void checkAgainstReport() {
    sender.flush();
    ExpectedFigures.eventually(
        "the engine", sender.expected(), () -> BenchCluster.riskAt(address, ""));
  }

  private void awaitDrained() {
    broker.awaitDrained(engine, cluster, Kind.values());
  }

  @Override
  public void close() {
    probes.close();
    sender.close();
    engine.close();
    broker.deleteTopics(cluster.applicationId());
  }
}
