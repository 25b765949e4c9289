package io.lowtide.market;

import java.util.Arrays;

/**
 * Daily log returns, oldest first, each dated by its later day. The arrays are never changed.
 *
 * @param spreads the spread on each return's date; NaN if unknown
 * @param previousVolumes the volume on the day before it; NaN if unknown
 */
@SuppressWarnings("ArrayRecordComponent")
public record Returns(int[] dates, double[] values, double[] spreads, double[] previousVolumes) {

  public int size() {
    return dates.length;
  }

  public Returns last(int most) {
    return size() <= most ? this : slice(size() - most, size());
  }

  Returns slice(int from, int to) {
    return new Returns(
        Arrays.copyOfRange(dates, from, to),
        Arrays.copyOfRange(values, from, to),
        Arrays.copyOfRange(spreads, from, to),
        Arrays.copyOfRange(previousVolumes, from, to));
  }
}
