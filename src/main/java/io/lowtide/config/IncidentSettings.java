package io.lowtide.config;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code incidents:}.
 *
 * @param owners by portfolio, or under {@code *} for all others
 * @param acknowledgeWithin of the wall clock, from when an incident is published
 * @param escalateTo the name of a webhook, which is then told of escalations alone
 */
public record IncidentSettings(
    Map<String, String> owners, Duration acknowledgeWithin, @Nullable String escalateTo) {
  public static final IncidentSettings DEFAULTS =
      new IncidentSettings(Map.of(), Duration.ofMinutes(30), null);

  public IncidentSettings {
    if (acknowledgeWithin.toSeconds() < 1 || acknowledgeWithin.compareTo(Duration.ofDays(7)) > 0) {
      throw new IllegalArgumentException(
          "incidents.acknowledgeWithin must be from a second to a week");
    }
    if (owners.keySet().stream().anyMatch(name -> name.contains("*") && !name.equals("*"))) {
      throw new IllegalArgumentException(
          "incidents.owners takes portfolios, each of which covers its books, or * alone");
    }
  }

  /** The owner that is named for the portfolio, or else for its nearest parent. */
  public @Nullable String ownerOf(String portfolio) {
    String owner = owners.get(portfolio);
    if (owner != null) {
      return owner;
    }
    int slash = portfolio.lastIndexOf('/');
    return slash < 0 ? owners.get("*") : ownerOf(portfolio.substring(0, slash));
  }
}
