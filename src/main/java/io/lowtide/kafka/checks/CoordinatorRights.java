package io.lowtide.kafka.checks;

import static io.lowtide.kafka.checks.Finding.Severity.FAULT;
import static io.lowtide.kafka.checks.Finding.Severity.NOT_CHECKED;

import io.lowtide.engine.OperatingException;
import io.lowtide.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Checks the rights on groups and transactional ids, which Kafka does not list before they exist.
 * Each request needs the very right that the engine does, and cannot succeed. A broker checks the
 * right first, so its reason for refusing tells which was wrong.
 */
record CoordinatorRights(Cluster cluster, Admin admin) {
  private static final int PATIENCE_MILLIS = 20_000;

  List<Finding> findings() {
    List<String> groups = new ArrayList<>(List.of(cluster.applicationId()));
    cluster.config().webhooks().keySet().forEach(name -> groups.add(cluster.groupOfWebhook(name)));
    List<Finding> found = new ArrayList<>();
    for (String group : groups) {
      check(
              "Read on the group " + group,
              () -> removeNobodyFrom(group),
              Errors.UNKNOWN_MEMBER_ID,
              "offsets.topic.replication.factor")
          .ifPresent(found::add);
    }
    check(
            "Write on the transactional ids that begin with " + cluster.applicationId(),
            this::askForTransactionsThatAreTooLong,
            Errors.INVALID_TRANSACTION_TIMEOUT,
            "transaction.state.log.replication.factor")
        .ifPresent(found::add);
    return found.stream().distinct().toList();
  }

  private void removeNobodyFrom(String group) {
    RemoveMembersFromConsumerGroupOptions nobody =
        new RemoveMembersFromConsumerGroupOptions(
            List.of(new MemberToRemove("doctor-" + UUID.randomUUID())));
    nobody.timeoutMs(PATIENCE_MILLIS);
    Cluster.await(admin.removeMembersFromConsumerGroup(group, nobody).all(), "ask a coordinator");
  }

  private void askForTransactionsThatAreTooLong() {
    Map<String, Object> settings = cluster.clientSettings(Map.of());
    settings.put(
        ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.applicationId() + "-" + UUID.randomUUID());
    settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Integer.MAX_VALUE);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
    KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer.initTransactions();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /**
   * @param expected the refusal that a user with the right gets
   * @param replicas the brokers' setting for the coordinator's topic
   */
  private static Optional<Finding> check(
      String right, Runnable request, Errors expected, String replicas) {
    try {
      request.run();
      return Optional.empty();
    } catch (OperatingException | KafkaException failure) {
      Throwable root = Cluster.rootOf(failure);
      if (root instanceof AuthorizationException) {
        return Optional.of(Finding.lacks(right));
      }
      if (root instanceof TimeoutException) {
        return Optional.of(
            new Finding(
                FAULT,
                "A coordinator of the brokers did not answer",
                "check that there are at least as many brokers as their " + replicas));
      }
      // The producer gives only the words of its refusal.
      if (Errors.forException(root) == expected
          || String.valueOf(root.getMessage()).contains(expected.message())) {
        return Optional.empty();
      }
      return Optional.of(
          new Finding(
              NOT_CHECKED,
              "Whether this user has " + right + ", since the brokers said: " + root.getMessage(),
              "look with kafka-acls.sh --list"));
    }
  }
}
