package io.lowtide.stream;

import io.lowtide.analysis.OperatingException;
import io.lowtide.stream.stage.Hop;
import io.lowtide.stream.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state that an engine finds in Kafka, checked before the engine joins its group or writes to
 * it. The {@link Terms} are kept on a topic of their own, whose first record founds the
 * installation, so instances that start together agree.
 */
final class Installation {
  private static final Logger LOG = LoggerFactory.getLogger(Installation.class);

  private final Cluster cluster;
  private final String group;
  private final TopicPlan plan;

  Installation(Cluster cluster) {
    this.cluster = cluster;
    group = cluster.applicationId();
    plan = new TopicPlan(group + "-terms", 1, TopicPlan.Retention.FOR_EVER, "none");
  }

  /** Returns the installation's id, or throws if this engine would misread its state. */
  String join() {
    cluster.ensure(List.of(plan));
    try (Admin admin = cluster.admin()) {
      // In this order, since another instance may be starting: it writes terms, then state.
      boolean hasState = hasState(admin);
      Map<TopicPartition, OffsetAndMetadata> offsets =
          Cluster.await(
              admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
              "read the offsets of the group " + group);
      List<Terms> history = history();
      if (history.isEmpty()) {
        if (!offsets.isEmpty()) {
          throw halfReset("has offsets, but its state is gone", "skip its inputs");
        }
        write(Terms.of(UUID.randomUUID().toString(), cluster.config()));
        history = history();
      } else if (hasState && offsets.isEmpty()) {
        throw halfReset("has state, but its offsets are gone", "count its inputs again");
      }
      Terms founding = history.get(0);
      Terms wanted = Terms.of(founding.id(), cluster.config());
      founding.requireKeptBy(wanted);
      requireHopsUnchanged(admin, founding.partitions());
      List<String> changes = history.get(history.size() - 1).changesIn(wanted);
      if (!changes.isEmpty()) {
        changes.forEach(change -> LOG.warn("Since the last start: {}", change));
        write(wanted);
      }
      warnOfLostInput(admin, offsets);
      return founding.id();
    }
  }

  private OperatingException halfReset(String found, String harm) {
    return new OperatingException(
        "the group %s %s, so the engine would %s; reset it as the runbook says"
            .formatted(group, found, harm),
        null);
  }

  /** The market stage writes this changelog only in a transaction that also commits offsets. */
  private boolean hasState(Admin admin) {
    String changelog = group + "-" + Store.MARKET_HEADS.label() + "-changelog";
    return topics(admin).contains(changelog) && !read(changelog, 1).isEmpty();
  }

  private void requireHopsUnchanged(Admin admin, int partitions) {
    List<String> hops = Arrays.stream(Hop.values()).map(hop -> group + "-" + hop.label()).toList();
    List<String> existing = topics(admin).stream().filter(hops::contains).toList();
    Cluster.await(admin.describeTopics(existing).allTopicNames(), "describe topics")
        .forEach(
            (name, topic) -> {
              if (topic.partitions().size() != partitions) {
                throw new OperatingException(
                    "%s has %d partitions, but the state is laid out in %d; reset the engine as the runbook says"
                        .formatted(name, topic.partitions().size(), partitions),
                    null);
              }
            });
  }

  private static void warnOfLostInput(Admin admin, Map<TopicPartition, OffsetAndMetadata> offsets) {
    Set<String> topics = topics(admin);
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    offsets.keySet().stream()
        .filter(partition -> topics.contains(partition.topic()))
        .forEach(partition -> wanted.put(partition, OffsetSpec.earliest()));
    Cluster.await(admin.listOffsets(wanted).all(), "list offsets")
        .forEach(
            (partition, start) -> {
              OffsetAndMetadata reached = offsets.get(partition);
              if (reached != null && reached.offset() < start.offset()) {
                LOG.warn(
                    "Offsets {} to {} of {} were deleted before the engine read them",
                    reached.offset(),
                    start.offset() - 1,
                    partition);
              }
            });
  }

  private static Set<String> topics(Admin admin) {
    return Cluster.await(admin.listTopics().names(), "list topics");
  }

  private List<Terms> history() {
    return read(plan.name(), Integer.MAX_VALUE).stream()
        .map(record -> Terms.decode(record.value(), plan.name()))
        .toList();
  }

  /** A topic's committed records from its start, until there are enough. */
  private List<ConsumerRecord<byte[], byte[]>> read(String topic, int enough) {
    try (KafkaConsumer<byte[], byte[]> consumer =
        cluster.reader(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20))) {
      TopicEnds ends = TopicEnds.assign(consumer, List.of(topic));
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      while (records.size() < enough && !ends.areReachedBy(consumer)) {
        consumer.poll(Duration.ofMillis(50)).forEach(records::add);
      }
      return records;
    }
  }

  private void write(Terms terms) {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            cluster.clientSettings(Map.of()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      Cluster.await(
          producer.send(new ProducerRecord<>(plan.name(), terms.encode())),
          "write to " + plan.name());
    }
  }
}
