package io.lowtide.bench.streaming;

import io.lowtide.engine.input.Kind;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.TopicPlan;
import java.util.List;

/** How a backlog's ticks are sent. */
enum Feed {
  PLAIN,
  COMPRESSED,

  /** On topics of the firm's own, which {@link #settings} maps. */
  MAPPED;

  static final String SUFFIX = "-feed";

  String compression() {
    return this == COMPRESSED ? "lz4" : "none";
  }

  String topic(Cluster cluster, Kind kind) {
    return cluster.config().topics().name(kind.label()) + (this == MAPPED ? SUFFIX : "");
  }

  /** Makes the mapped topics, and gives the configuration that reads them. */
  static String settings(Cluster cluster) {
    StringBuilder yaml = new StringBuilder("feeds:\n");
    for (Kind kind : List.of(Kind.QUOTES, Kind.TRADES)) {
      String topic = MAPPED.topic(cluster, kind);
      cluster.ensure(
          List.of(
              new TopicPlan(
                  topic,
                  cluster.config().topics().partitions(),
                  TopicPlan.Retention.WEEK_FROM_ARRIVAL,
                  "symbol",
                  false)));
      yaml.append("  - {topic: %s, kind: %s}\n".formatted(topic, kind.label()));
    }
    return yaml.toString();
  }
}
