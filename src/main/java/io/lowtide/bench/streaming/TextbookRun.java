package io.lowtide.bench.streaming;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.bench.baseline.Textbook;
import io.lowtide.bench.harness.ChildJvm;
import io.lowtide.bench.harness.Waits;
import io.lowtide.bench.workload.Workload;
import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.OutputReader;
import io.lowtide.kafka.TopicPlan;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.JsonTrees;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The textbook topology on topics of its own, with the workload's positions. */
final class TextbookRun implements AutoCloseable {
  private static final String PREFIX = "textbook.";
  private static final long TICKS = 500_000;

  private final BenchCluster broker;
  private final Cluster cluster;
  private final WorkloadSender sender;
  private final ChildJvm textbook;

  TextbookRun(BenchCluster broker, Workload workload, double scale) {
    this.broker = broker;
    cluster = broker.cluster(PREFIX);
    cluster.ensure(TopicPlan.outputs(cluster.config()));
    sender = new WorkloadSender(workload, cluster);
    textbook =
        broker.startBaseline(
            Textbook.class, cluster, scale, ChildJvm.heap((int) (4096 * Math.max(1, scale))));
    sender.sendPositions();
    sender.flush();
  }

  double backlogRate() {
    long start = sender.sendBacklog(TICKS, Feed.PLAIN);
    broker.awaitDrained(textbook, cluster, Kind.QUOTES, Kind.TRADES, Kind.POSITIONS, Kind.FILLS);
    return TICKS / Waits.secondsSince(start);
  }

  /** It must have done the same job: every portfolio's OAMLR is the report's. */
  void checkAgainstReport() {
    ObjectNode expected = JsonNodeFactory.instance.objectNode();
    sender
        .expected()
        .path("portfolios")
        .forEach(
            each ->
                expected
                    .putObject(each.path("portfolio").asText())
                    .set("oamlr", each.get("oamlr")));
    Map<String, JsonNode> published = new ConcurrentHashMap<>();
    OutputReader.Listener keep =
        (output, key, value) -> published.put(key, JsonTrees.parse(requireNonNull(value)));
    try (OutputReader reader =
        new OutputReader(
            cluster, Set.of(Output.PORTFOLIO_RISK), keep, Throwable::printStackTrace)) {
      Waits.until("the textbook's figures", reader::hasCaughtUp);
      ExpectedFigures.eventually(
          "the textbook", expected, () -> JsonNodeFactory.instance.objectNode().setAll(published));
    }
  }

  @Override
  public void close() {
    textbook.close();
    sender.close();
    broker.deleteTopics(PREFIX);
  }
}
