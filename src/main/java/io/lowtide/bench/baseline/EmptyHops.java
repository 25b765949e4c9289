package io.lowtide.bench.baseline;

import io.lowtide.config.TopicSettings;
import io.lowtide.records.Kind;
import io.lowtide.records.Output;
import io.lowtide.stream.Cluster;
import io.lowtide.stream.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/**
 * Three exactly-once hops with the engine's own settings and no work. It reads every tick but
 * passes on only the probes: passing on all of them would swamp it, and make it an easy baseline.
 */
public final class EmptyHops {
  private EmptyHops() {}

  public static void main(String[] args) throws IOException {
    Cluster cluster = BaselineProcess.cluster(args);
    TopicSettings topics = cluster.config().topics();
    StreamsBuilder builder = new StreamsBuilder();
    for (List<Kind> kinds : List.of(List.of(Kind.QUOTES, Kind.TRADES), List.of(Kind.FILLS))) {
      KStream<byte[], byte[]> probes =
          builder.stream(
                  kinds.stream().map(kind -> topics.name(kind.label())).toList(),
                  Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
              .filter((key, value) -> key != null && key[0] == 'P');
      Repartitioned<byte[], byte[]> hop =
          Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
              .withNumberOfPartitions(topics.partitions());
      probes
          .repartition(hop)
          .repartition(hop)
          .to(
              topics.name(Output.LIMIT_EVENTS.label()),
              Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    }
    BaselineProcess.run(
        builder.build(), Engine.settings(cluster, Path.of("state").toAbsolutePath()));
  }
}
