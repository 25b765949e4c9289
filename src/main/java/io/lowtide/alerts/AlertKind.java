package io.lowtide.alerts;

/** What an alert is about, and so the unit of its {@code value} and {@code usual}. */
public enum AlertKind {
  /** Relative spreads. */
  SPREAD_WIDE,
  /** Quantity traded in the last 15 minutes. */
  VOLUME_DRY,
  /** Minutes between quotes. */
  QUOTES_STOPPED,
  /** Minutes between ticks of any instrument. */
  FEED_SILENT
}
