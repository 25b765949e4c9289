package io.lowtide.bench.streaming;

import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.TopicPlan;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/**
 * The KiB of keys and values that compaction would leave in some topics, which does not depend on
 * when the broker or RocksDB compacts.
 */
final class TopicSizes {
  private TopicSizes() {}

  static double ofStores(BenchCluster broker, Cluster cluster) {
    return of(
        cluster,
        broker.topicsStartingWith(cluster.applicationId()).stream()
            .filter(topic -> topic.endsWith("-changelog")));
  }

  static double ofCompactedOutputs(Cluster cluster) {
    return of(
        cluster,
        TopicPlan.outputs(cluster.config()).stream()
            .filter(plan -> plan.retention() == TopicPlan.Retention.COMPACTED)
            .map(TopicPlan::name));
  }

  private static double of(Cluster cluster, Stream<String> topics) {
    Map<List<Object>, Integer> live = new HashMap<>();
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.reader(Map.of())) {
      List<TopicPartition> partitions =
          topics
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          live.compute(
              List.of(record.topic(), record.partition(), Bytes.wrap(record.key())),
              (key, before) ->
                  record.value() == null ? null : record.key().length + record.value().length);
        }
      }
    }
    return live.values().stream().mapToLong(Integer::longValue).sum() / 1024.0;
  }
}
