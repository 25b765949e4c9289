package io.lowtide.engine.history;

import io.lowtide.market.Nanos;

/**
 * How far a risk partition's input has come, and what of it is still to be recorded.
 *
 * @param time of the newest input
 * @param date the day that it belongs to, which for a bar is the bar's own
 * @param minuteOpen the minute of {@code time} has had input since it was last recorded
 * @param dayOpen the same of the day
 */
public record RecordedUntil(
    long time, int date, long newestTick, boolean minuteOpen, boolean dayOpen) {
  public static final RecordedUntil NOTHING =
      new RecordedUntil(Nanos.NONE, Integer.MIN_VALUE, Nanos.NONE, false, false);

  public RecordedUntil withOpen(boolean minute, boolean day) {
    return new RecordedUntil(time, date, newestTick, minute, day);
  }
}
