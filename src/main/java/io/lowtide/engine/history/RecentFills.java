package io.lowtide.engine.history;

/**
 * A portfolio's last fill, and how many came with it.
 *
 * @param count those dated in the minute of {@code time}
 * @param appliedIn the minute of market time in which it was applied, which is later if it was late
 * @param applied those applied in that minute
 */
public record RecentFills(long time, String symbol, int count, int appliedIn, int applied) {}
