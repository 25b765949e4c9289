package io.lowtide.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code history:}.
 *
 * @param url PostgreSQL's JDBC address, which may hold a secret and so is never shown; null for the
 *     embedded database in the data directory
 * @param keepMinutes how long each minute's figures are kept; days are kept for ever
 * @param keepPositions how long the positions at each day's end and each incident are kept
 * @param keepTrail how long closed incidents and audit entries are kept; null for ever
 */
public record HistorySettings(
    boolean enabled,
    @Nullable String url,
    @Nullable String username,
    @Nullable String password,
    Duration keepMinutes,
    Duration keepPositions,
    @Nullable Duration keepTrail) {

  public static final HistorySettings DEFAULTS =
      new HistorySettings(true, null, null, null, Duration.ofDays(35), Duration.ofDays(400), null);

  public static final HistorySettings OFF =
      new HistorySettings(
          false, null, null, null, DEFAULTS.keepMinutes, DEFAULTS.keepPositions, null);

  public HistorySettings {
    // The driver would log the whole of an address that it cannot read.
    if (url != null
        && !url.matches("jdbc:postgresql://[^/?@\\s]+/[^/?@\\s]*(\\?([^%]|%\\p{XDigit}{2})*+)?")) {
      throw new IllegalArgumentException(
          "history.url must be an address such as jdbc:postgresql://db.example:5432/lowtide,"
              + " with no user name before the host");
    }
    if (url == null && (username != null || password != null)) {
      throw new IllegalArgumentException("history.username and history.password need history.url");
    }
    requireDays("keepMinutes", keepMinutes);
    requireDays("keepPositions", keepPositions);
    if (keepTrail != null) {
      requireDays("keepTrail", keepTrail);
    }
  }

  private static void requireDays(String key, Duration kept) {
    if (kept.toDays() < 2) {
      throw new IllegalArgumentException("history." + key + " must be at least 2d");
    }
  }

  @Override
  public String toString() {
    return enabled ? url == null ? "embedded history" : "history in PostgreSQL" : "no history";
  }
}
