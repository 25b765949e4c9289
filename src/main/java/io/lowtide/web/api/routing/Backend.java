package io.lowtide.web.api.routing;

import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.ReservationEntry;
import io.lowtide.analysis.whatif.Reservations;
import io.lowtide.engine.BadInputException;
import io.lowtide.history.History;
import io.lowtide.limits.Claim;
import org.jspecify.annotations.Nullable;

/** What the routes need of the instance that serves them. */
public interface Backend {
  /** False only if restarting the process would help. A long restore is live. */
  boolean isLive();

  /** Whether it is processing records. */
  boolean isReady();

  /** Whether the view holds all that had been published when the instance started. */
  boolean hasFigures();

  PublishedState published();

  Reservations reservations();

  /**
   * @throws BadInputException if history is switched off
   */
  History history();

  /**
   * Returns once {@link #reservations} has taken the entry, with what it made of it.
   *
   * @throws OperatingException if Kafka does not confirm
   */
  boolean append(ReservationEntry entry);

  /**
   * Returns whether it is granted, once Kafka has ordered it among those of all instances.
   *
   * @throws OperatingException if Kafka does not confirm
   */
  boolean claim(Claim claim);

  /** Returns before Kafka has the record. */
  void recordAnswer(String portfolio, byte[] answer);

  /**
   * Returns once Kafka has the record.
   *
   * @param label of the topic
   * @throws OperatingException if it does not confirm
   */
  void write(String label, String key, byte[] value);

  /** A few words for the top of the page, such as that the market is simulated. */
  @Nullable String notice();

  /** Of the cluster that the engine reads. */
  String bootstrapServers();
}
