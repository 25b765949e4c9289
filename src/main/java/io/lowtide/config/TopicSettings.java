package io.lowtide.config;

import java.util.List;
import java.util.Map;

/**
 * The keys under {@code topics:}.
 *
 * @param names whole topic names, by what follows the prefix in the usual one
 * @param partitions of the topics that the engine creates
 */
public record TopicSettings(String prefix, Map<String, String> names, int partitions) {
  public static final TopicSettings DEFAULTS = new TopicSettings("lowtide.", Map.of(), 3);

  /** The keys that {@code names} may have. */
  public static final List<String> LABELS =
      List.of(
          "quotes",
          "trades",
          "bars",
          "instruments",
          "positions",
          "fills",
          "limits",
          "correlations",
          "portfolio-risk",
          "position-risk",
          "limit-events",
          "limit-status",
          "liquidity-alerts",
          "rejects");

  public TopicSettings {
    if (partitions < 1 || partitions > 1024) {
      throw new IllegalArgumentException("topics.partitions must be from 1 to 1024");
    }
  }

  public String name(String label) {
    return names.getOrDefault(label, prefix + label);
  }
}
