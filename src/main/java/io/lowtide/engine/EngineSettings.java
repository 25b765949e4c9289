package io.lowtide.engine;

import java.time.Duration;
import java.util.List;

/**
 * The keys under {@code engine:}: how often records are published, and what is followed and kept.
 *
 * @param publishInterval the least time between two risk records of one portfolio
 * @param publishRate the most risk records a second, over all partitions
 * @param historyQuiet how long bars must pause before history counts as arrived
 * @param maxSymbols past this many, a symbol that nothing but its ticks names is not followed
 * @param follow patterns of the symbols that are followed on their ticks alone
 * @param symbolDays the market days for which a symbol that nothing needs is kept after its last
 *     data
 * @param bookDays the market days for which fills, and what has closed or ended, are remembered
 */
public record EngineSettings(
    Duration publishInterval,
    int publishRate,
    Duration historyQuiet,
    int maxSymbols,
    List<String> follow,
    int symbolDays,
    int bookDays) {
  public static final EngineSettings DEFAULTS =
      new EngineSettings(
          Duration.ofSeconds(1), 5_000, Duration.ofSeconds(1), 20_000, List.of("*"), 7, 30);

  public EngineSettings {
    if (publishInterval.isNegative() || historyQuiet.isNegative()) {
      throw new IllegalArgumentException(
          "engine.publishInterval and engine.historyQuiet must not be negative");
    }
    if (publishRate < 1) {
      throw new IllegalArgumentException("engine.publishRate must be at least 1");
    }
    if (maxSymbols < 1) {
      throw new IllegalArgumentException("engine.maxSymbols must be at least 1");
    }
    if (symbolDays < 1 || bookDays < 1) {
      throw new IllegalArgumentException(
          "engine.symbolDays and engine.bookDays must be at least 1");
    }
  }

  /** For files, whose reader has a limit of its own. */
  public EngineSettings withAnyNumberOfSymbols() {
    return new EngineSettings(
        publishInterval,
        publishRate,
        historyQuiet,
        Integer.MAX_VALUE,
        follow,
        symbolDays,
        bookDays);
  }
}
