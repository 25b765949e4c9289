package io.lowtide.market;

import io.lowtide.math.SharedArrays;
import java.util.Arrays;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Daily log returns, or the changes of a yield over 100, oldest first, each dated by its later day.
 * The arrays are never changed.
 *
 * @param spreads the spread on each return's date; NaN if unknown
 * @param previousVolumes the volume on the day before it; NaN if unknown
 * @param volatilities as estimated the evening before it; NaN with too few earlier returns
 */
@SuppressWarnings("ArrayRecordComponent")
public record Returns(
    int[] dates,
    double[] values,
    double[] spreads,
    double[] previousVolumes,
    double[] volatilities) {

  /** A sum of squares this small is the rounding of equal returns. */
  private static final double FLAT = 1e-24;

  /** A residual needs this many returns before it. */
  private static final int FEWEST_EARLIER = 20;

  /** With no {@code volatilities}. */
  public Returns(int[] dates, double[] values, double[] spreads, double[] previousVolumes) {
    this(dates, values, spreads, previousVolumes, new double[dates.length]);
    Arrays.fill(volatilities, Double.NaN);
  }

  /** These returns, each with the volatility that those before it gave. */
  Returns withVolatilities(double decay) {
    int window = Profile.ESTIMATION_RETURNS;
    double lastWeight = Math.pow(decay, window);
    double[] before = new double[size()];
    double sum = 0;
    double weights = 0;
    int lastMove = -window - 1;
    for (int k = 0; k < size(); k++) {
      // Rounding leaves a little of what has left the window, which must not pass for a volatility.
      sum = k - lastMove > window ? 0 : sum;
      before[k] = k < FEWEST_EARLIER ? Double.NaN : Math.sqrt(Math.max(0, sum) / weights);
      lastMove = values[k] == 0 ? lastMove : k;
      sum = decay * sum + values[k] * values[k];
      if (k < window) {
        weights = decay * weights + 1;
      } else {
        sum -= lastWeight * values[k - window] * values[k - window];
      }
    }
    return new Returns(dates, values, spreads, previousVolumes, before);
  }

  Returns shared() {
    return new Returns(
        SharedArrays.of(dates),
        SharedArrays.of(values),
        SharedArrays.of(spreads),
        SharedArrays.of(previousVolumes),
        SharedArrays.of(volatilities));
  }

  /** How many have a volatility to be divided by. */
  public int residualCount() {
    int count = 0;
    for (double volatility : volatilities) {
      count += volatility > 0 ? 1 : 0;
    }
    return count;
  }

  /** Those of one over the price. */
  Returns inverse() {
    return new Returns(
        dates,
        Arrays.stream(values).map(value -> -value).toArray(),
        spreads,
        previousVolumes,
        volatilities);
  }

  public int size() {
    return dates.length;
  }

  public Returns last(int most) {
    return size() <= most ? this : slice(size() - most, size());
  }

  /** The slope against a benchmark on the dates they share; NaN with too few, or if it is flat. */
  public double beta(Returns benchmark, int fewestDates) {
    SimpleRegression regression = new SimpleRegression();
    int theirs = 0;
    for (int own = 0; own < size(); own++) {
      while (theirs < benchmark.size() && benchmark.dates[theirs] < dates[own]) {
        theirs++;
      }
      if (theirs < benchmark.size() && benchmark.dates[theirs] == dates[own]) {
        regression.addData(benchmark.values[theirs], values[own]);
      }
    }
    boolean flat = regression.getXSumSquares() < FLAT;
    return regression.getN() < fewestDates || flat ? Double.NaN : regression.getSlope();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Returns that && Arrays.deepEquals(columns(), that.columns());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(columns());
  }

  private Object[] columns() {
    return new Object[] {dates, values, spreads, previousVolumes, volatilities};
  }

  Returns slice(int from, int to) {
    return new Returns(
        Arrays.copyOfRange(dates, from, to),
        Arrays.copyOfRange(values, from, to),
        Arrays.copyOfRange(spreads, from, to),
        Arrays.copyOfRange(previousVolumes, from, to),
        Arrays.copyOfRange(volatilities, from, to));
  }
}
