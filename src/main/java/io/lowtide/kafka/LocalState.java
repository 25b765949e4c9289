package io.lowtide.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.OperatingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The state stores on this machine, which are only a copy of the changelogs. */
record LocalState(Path stores) {
  private static final Logger LOG = LoggerFactory.getLogger(LocalState.class);

  /** Where Kafka Streams keeps its process id. Nothing is deleted from a folder without it. */
  private static final String PROCESS_FILE = "kafka-streams-process-metadata";

  /**
   * Deletes stores that are a copy of another installation's changelogs. Kafka Streams would take
   * them as they are, after a reset or on another cluster.
   */
  void claim(String installation, @Nullable String staticMember) {
    Path owner = stores.resolveSibling(stores.getFileName() + ".installation");
    Path process = stores.resolve(PROCESS_FILE);
    try {
      if (Files.exists(owner) && Files.readString(owner).strip().equals(installation)) {
        return;
      }
      if (Files.exists(process)) {
        LOG.info("Discarding {}, which was built before a reset or on another cluster", stores);
        Utils.delete(stores.toFile());
      }
      Files.createDirectories(stores);
      if (staticMember != null) {
        // A member that has lost its disk then keeps its transactional id, and so at once aborts
        // what its predecessor left open.
        writeProcessId(UUID.nameUUIDFromBytes((installation + staticMember).getBytes(UTF_8)));
      }
      Files.writeString(owner, installation + "\n");
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  /**
   * A name that lasts as long as these stores do. Call {@link #claim} first.
   *
   * @param feedTopics a member that comes back is given its old partitions, so other topics need
   *     another name
   */
  String memberName(Collection<String> feedTopics) {
    Path process = stores.resolve(PROCESS_FILE);
    try {
      if (!Files.exists(process)) {
        writeProcessId(UUID.randomUUID());
      }
      String seed = Files.readString(process) + new TreeSet<>(feedTopics);
      return UUID.nameUUIDFromBytes(seed.getBytes(UTF_8)).toString();
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  private void writeProcessId(UUID id) throws IOException {
    Files.writeString(
        Files.createDirectories(stores).resolve(PROCESS_FILE), "{\"processId\":\"" + id + "\"}");
  }

  private static OperatingException unusable(IOException failure) {
    return new OperatingException("cannot use the data directory: " + failure, failure);
  }
}
