package io.lowtide.market;

/** One date of a {@link Session}: it runs from {@code start} to just before {@code end}. */
public record SessionDay(int date, long start, long end, long open, long close) {

  public boolean contains(long time) {
    return start <= time && time < end;
  }

  public boolean isOpen(long time) {
    return open <= time && time < close;
  }

  /** Whether the market is open all the way from one time to a later one. */
  public boolean isOpenThroughout(long from, long to) {
    return open <= from && to < close;
  }

  /** The share of the session gone at a time: 0 until the open, 1 from the close. */
  public double shareGone(long time) {
    return Math.max(0, Math.min(1, (double) (time - open) / (close - open)));
  }
}
