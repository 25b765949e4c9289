package io.lowtide.bench.streaming;

import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import java.util.function.Supplier;

/** The product as users run it, on topics of its own, with a workload and probes to send it. */
final class EngineRun implements AutoCloseable {
  private final BenchCluster broker;
  private final Cluster cluster;
  private final Workload workload;
  private final Supplier<ChildJvm> start;
  private final WorkloadSender sender;
  private final LatencyProbes probes;
  private ChildJvm engine;

  /**
   * It is empty until it is loaded.
   *
   * @param settings more of its configuration file
   */
  EngineRun(BenchCluster broker, Cluster cluster, Workload workload, int heapMiB, String settings) {
    this.broker = broker;
    this.cluster = cluster;
    this.workload = workload;
    start = () -> broker.startEngine(cluster, heapMiB, BenchCluster.ALL_SYMBOLS + settings);
    engine = start.get();
    sender = new WorkloadSender(workload, cluster);
    probes = new LatencyProbes(sender, cluster);
  }

  EngineRun(BenchCluster broker, Cluster cluster, Workload workload, int heapMiB) {
    this(broker, cluster, workload, heapMiB, "");
  }

  void loadHistory() {
    sender.sendHistory();
    awaitLoaded();
  }

  /** Positions, limits and probes. */
  void loadBooks() {
    sender.sendPositions();
    workload.limits().forEach(limit -> sender.send(limit.id(), new Input.OfLimit(limit)));
    probes.sendSetUp();
    awaitLoaded();
  }

  void loadAndWarmUp() {
    sender.sendHistory();
    loadBooks();
    liveRate(BenchSize.WARM_UP_TICKS);
  }

  private void awaitLoaded() {
    sender.flush();
    address();
    awaitDrained();
    Waits.sleep(cluster.config().engine().historyQuiet().multipliedBy(2));
    awaitDrained();
  }

  ChildJvm process() {
    return engine;
  }

  WorkloadSender sender() {
    return sender;
  }

  LatencyProbes probes() {
    return probes;
  }

  Cluster cluster() {
    return cluster;
  }

  /** Waits until it is ready. */
  String address() {
    return BenchCluster.addressOf(engine);
  }

  void killAndStartAgain() {
    engine.kill();
    engine.close();
    engine = start.get();
  }

  double backlogRate() {
    return backlogRate(BenchSize.TIMED_TICKS, Feed.PLAIN, () -> {});
  }

  /**
   * Ticks a second, from a backlog appearing until every stage has worked it off.
   *
   * @param meanwhile runs as the backlog appears
   */
  double backlogRate(long ticks, Feed feed, Runnable meanwhile) {
    long appeared = sender.sendBacklog(ticks, feed);
    meanwhile.run();
    awaitDrained();
    return ticks / Waits.secondsSince(appeared);
  }

  /** Ticks a second, sent as fast as the broker takes them and worked off meanwhile. */
  double liveRate(long ticks) {
    Waits.untilMachineIsIdle();
    long began = System.nanoTime();
    sender.sendNext(ticks);
    sender.flush();
    awaitDrained();
    return ticks / Waits.secondsSince(began);
  }

  /** Every figure of every portfolio and position, and every limit's value and state. */
  void checkAgainstReport() {
    sender.flush();
    ExpectedFigures.eventually(
        "the engine", sender.expected(), () -> BenchCluster.riskAt(address(), ""));
  }

  void awaitDrained() {
    broker.awaitDrained(engine, cluster, Kind.values());
  }

  @Override
  public void close() {
    probes.close();
    sender.close();
    engine.close();
    broker.deleteTopics(cluster.config().topics().prefix());
  }
}
