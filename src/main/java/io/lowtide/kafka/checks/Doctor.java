package io.lowtide.kafka.checks;

import static io.lowtide.kafka.checks.Finding.Severity.FAULT;
import static io.lowtide.kafka.checks.Finding.Severity.NOT_CHECKED;
import static io.lowtide.kafka.checks.Finding.Severity.WARNING;
import static java.util.Objects.requireNonNull;

import io.lowtide.engine.input.Kind;
import io.lowtide.engine.message.Hop;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.TopicMaker;
import io.lowtide.kafka.TopicPlan;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.text.WordUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;

/** Checks all that the engine needs of a cluster, with requests that change nothing. */
public final class Doctor {
  private static final int SAFE_TRANSACTION_VERSION = 2;

  /** The level of {@code metadata.version} that Kafka 4.2 brought. */
  private static final int KAFKA_4_2 = 28;

  /** The only inputs that the engine writes. */
  private static final EnumSet<Kind> CHANGED_ON_THE_PAGE =
      EnumSet.of(Kind.LIMITS, Kind.DISMISSALS, Kind.NAVS, Kind.INSTRUMENTS);

  private final Cluster cluster;
  private final Admin admin;
  private final List<Finding> found = new ArrayList<>();

  private Doctor(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  public static List<Finding> examine(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      cluster.requireAnswer(admin);
      Doctor doctor = new Doctor(cluster, admin);
      Set<String> existing = Cluster.await(admin.listTopics().names(), "list topics");
      doctor.checkVersion();
      doctor.found.addAll(ExistingTopics.check(cluster, admin));
      doctor.checkMissingTopics(existing);
      doctor.checkTopicRights(existing);
      doctor.found.addAll(new CoordinatorRights(cluster, admin).findings());
      return doctor.found;
    }
  }

  private void checkVersion() {
    Map<String, FinalizedVersionRange> features =
        Cluster.await(admin.describeFeatures().featureMetadata(), "read the brokers' version")
            .finalizedFeatures();
    FinalizedVersionRange none = new FinalizedVersionRange((short) 0, (short) 0);
    if (features.getOrDefault("metadata.version", none).maxVersionLevel() < KAFKA_4_2
        || features.getOrDefault("transaction.version", none).maxVersionLevel()
            < SAFE_TRANSACTION_VERSION) {
      found.add(
          new Finding(
              WARNING,
              "The brokers do not report Kafka 4.2 or later with transaction.version=2, so a request that is delayed past the end of its transaction may break exactly-once; before 2.5 the engine cannot run",
              "upgrade them, or see docs/guarantees.md"));
    }
  }

  private void checkMissingTopics(Set<String> existing) {
    List<TopicPlan> missing =
        TopicPlan.all(cluster).stream().filter(plan -> !existing.contains(plan.name())).toList();
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    new TopicMaker(cluster.config(), admin)
        .refusalsOf(missing)
        .forEach(
            (name, reason) ->
                byReason.computeIfAbsent(reason, unused -> new ArrayList<>()).add(name));
    byReason.forEach(
        (reason, names) ->
            found.add(
                new Finding(
                    FAULT,
                    "The engine cannot see or create %s: %s"
                        .formatted(ExistingTopics.some(names), reason),
                    TopicMaker.MEND)));
    for (String topic : cluster.config().inputs().feedTopics()) {
      if (!existing.contains(topic)) {
        found.add(
            new Finding(
                FAULT,
                "The feed's topic " + topic + " is missing, or hidden from this user",
                "correct its name under feeds, or grant Read on it"));
      }
    }
  }

  static Map<String, Set<AclOperation>> rightsNeeded(Cluster cluster) {
    Map<String, Set<AclOperation>> needed = new TreeMap<>();
    TopicPlan.all(cluster)
        .forEach(
            plan -> needed.put(plan.name(), EnumSet.of(AclOperation.READ, AclOperation.WRITE)));
    for (Kind kind : EnumSet.complementOf(CHANGED_ON_THE_PAGE)) {
      needed.put(cluster.config().topics().name(kind.label()), EnumSet.of(AclOperation.READ));
    }
    cluster
        .config()
        .inputs()
        .feedTopics()
        .forEach(name -> needed.put(name, EnumSet.of(AclOperation.READ)));
    Hop.all()
        .forEach(
            hop ->
                needed.put(
                    cluster.topicOf(hop),
                    EnumSet.of(AclOperation.READ, AclOperation.WRITE, AclOperation.DELETE)));
    return needed;
  }

  private void checkTopicRights(Set<String> existing) {
    Map<String, Set<AclOperation>> needed = rightsNeeded(cluster);
    Set<String> unchecked = new TreeSet<>(needed.keySet());
    needed.keySet().retainAll(existing);

    Map<AclOperation, List<String>> lacking = new EnumMap<>(AclOperation.class);
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    Map<String, TopicDescription> topics =
        Cluster.await(
            admin.describeTopics(needed.keySet(), withRights).allTopicNames(), "describe topics");
    needed.forEach(
        (name, operations) -> {
          // Null if the brokers do not say.
          Set<AclOperation> granted = requireNonNull(topics.get(name)).authorizedOperations();
          if (granted != null) {
            unchecked.remove(name);
            operations.stream()
                .filter(each -> !granted.contains(each))
                .forEach(
                    each -> lacking.computeIfAbsent(each, unused -> new ArrayList<>()).add(name));
          }
        });
    lacking.forEach(
        (operation, names) ->
            found.add(
                Finding.lacks(
                    WordUtils.capitalizeFully(operation.name())
                        + " on "
                        + ExistingTopics.some(names))));
    if (!unchecked.isEmpty()) {
      found.add(
          new Finding(
              NOT_CHECKED,
              "Whether this user may read and write "
                  + ExistingTopics.some(List.copyOf(unchecked))
                  + ", since the brokers list no rights on them",
              "run this again once the topics exist"));
    }
  }
}
