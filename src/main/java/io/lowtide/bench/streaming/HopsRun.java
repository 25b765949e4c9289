package io.lowtide.bench.streaming;

import io.lowtide.bench.baseline.EmptyHops;
import io.lowtide.bench.harness.BenchSize;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import java.util.ArrayList;
import java.util.List;

/** Empty hops on topics of their own, with probes to send them. */
final class HopsRun implements AutoCloseable {
  private final BenchCluster broker;
  private final String prefix;
  private final WorkloadSender sender;
  private final LatencyProbes probes;
  private final ChildJvm hops;

  /**
   * @param quick see {@link EmptyHops#QUICK}
   */
  HopsRun(BenchCluster broker, Workload workload, boolean quick) {
    this.broker = broker;
    prefix = quick ? "quick-hops." : "hops.";
    Cluster cluster = broker.cluster(prefix);
    List<String> options = new ArrayList<>(ChildJvm.likeAnEngine(1024));
    options.add("-D" + EmptyHops.QUICK + "=" + quick);
    sender = new WorkloadSender(workload, cluster);
    probes = new LatencyProbes(sender, cluster);
    hops = broker.startBaseline(EmptyHops.class, cluster, 1, options);
    // As the engine has, a backlog to warm up on.
    sender.sendNext(BenchSize.WARM_UP_TICKS / 3);
    sender.flush();
    broker.awaitDrained(hops, cluster, Kind.QUOTES, Kind.TRADES, Kind.FILLS);
  }

  LatencyProbes probes() {
    return probes;
  }

  @Override
  public void close() {
    hops.close();
    probes.close();
    sender.close();
    broker.deleteTopics(prefix);
  }
}
