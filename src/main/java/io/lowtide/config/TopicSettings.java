package io.lowtide.config;

import io.lowtide.engine.input.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The keys under {@code topics:}.
 *
 * @param names whole topic names, by what follows the prefix in the usual one
 * @param partitions of the topics that the engine creates
 * @param acceptDataLoss start even if a topic would delete records that are needed
 */
public record TopicSettings(
    String prefix, Map<String, String> names, int partitions, boolean acceptDataLoss) {
  private static final String LEGAL = "may hold only letters, digits, '.', '_' and '-'";

  /** The labels of the pre-trade check's topics, which the routes write and the engine does not. */
  public static final String PRE_TRADE = "pre-trade";

  public static final String RESERVATIONS = "reservations";

  /** The label of the topic that orders the changes to limits that are made through the routes. */
  public static final String LIMIT_CLAIMS = "limit-claims";

  /** The keys that {@code names} may have. */
  public static final List<String> LABELS =
      Stream.concat(
              Stream.of(Kind.values()).map(Kind::label),
              Stream.of(
                  "portfolio-risk",
                  "position-risk",
                  "limit-events",
                  "limit-status",
                  "liquidity-alerts",
                  "audit",
                  "desk-view",
                  "desk-market",
                  "history",
                  PRE_TRADE,
                  RESERVATIONS,
                  LIMIT_CLAIMS,
                  "rejects"))
          .toList();

  public static final TopicSettings DEFAULTS = new TopicSettings("lowtide.", Map.of(), 3, false);

  public TopicSettings {
    if (partitions < 1 || partitions > 1024) {
      throw new IllegalArgumentException("topics.partitions must be from 1 to 1024");
    }
    if (!prefix.matches("[A-Za-z0-9._-]{0,200}")) {
      throw new IllegalArgumentException("topics.prefix " + LEGAL);
    }
    Set<String> taken = new HashSet<>();
    for (String label : names.keySet()) {
      if (!LABELS.contains(label)) {
        throw new IllegalArgumentException(
            "unknown key topics.names.%s; the nearest known key is topics.names.%s"
                .formatted(label, Spelling.nearest(label, LABELS)));
      }
    }
    for (String label : LABELS) {
      String name = names.getOrDefault(label, prefix + label);
      if (!name.matches("[A-Za-z0-9._-]{1,249}")) {
        throw new IllegalArgumentException("topics.names." + label + " " + LEGAL);
      }
      if (!taken.add(name)) {
        throw new IllegalArgumentException(
            "topics.names."
                + label
                + " is already another topic's name; read a topic of several kinds with feeds");
      }
    }
  }

  public String name(String label) {
    return names.getOrDefault(label, prefix + label);
  }
}
