package io.lowtide.kafka;

import io.lowtide.records.output.Output;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Tells whether a reader has seen all that any instance has written to the audit trail. */
public final class AuditEnd implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final int MOST_PAUSES = 100;

  private final Admin admin;
  private final String topic;
  private final OutputReader reader;

  public AuditEnd(Cluster cluster, OutputReader reader) {
    admin = cluster.admin();
    topic = cluster.config().topics().name(Output.AUDIT.label());
    this.reader = reader;
  }

  /** Waits a little for it. What lies behind an open transaction counts as unread. */
  public boolean isReached() {
    Map<TopicPartition, OffsetSpec> latest =
        Cluster.partitionsOf(admin, List.of(topic)).stream()
            .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
    var ends = Cluster.await(admin.listOffsets(latest).all(), "find the audit trail's end");
    for (int pauses = 0; pauses < MOST_PAUSES; pauses++) {
      Map<TopicPartition, Long> read = reader.positions();
      if (ends.entrySet().stream()
          .allMatch(end -> read.getOrDefault(end.getKey(), 0L) >= end.getValue().offset())) {
        return true;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    return false;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
