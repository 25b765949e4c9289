package io.lowtide.market.estimation;

import io.lowtide.market.Day;
import io.lowtide.math.EdgeSpread;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** A list of days that keeps each field in an array, in half the memory of a record for each. */
final class DayColumns extends AbstractList<Day> implements RandomAccess {
  private static final int SPARE_DAYS = 32;

  /** A close, a volume and a spread. */
  private static final int NUMBERS = 3;

  private int[] dates = {};
  private double[] numbers = {};

  // Empty until a day has one.
  private double[] adjustedCloses = {};
  private EdgeSpread.@Nullable Prices[] prices = {};

  private int size;

  @Override
  public int size() {
    return size;
  }

  /** As {@link Arrays#binarySearch}, for days that are in order. */
  int find(int date) {
    return Arrays.binarySearch(dates, 0, size, date);
  }

  int dateAt(int index) {
    return dates[Objects.checkIndex(index, size)];
  }

  @Override
  public Day get(int index) {
    int at = NUMBERS * index;
    return new Day(
        dateAt(index),
        numbers[at],
        numbers[at + 1],
        numbers[at + 2],
        adjustedCloses.length == 0 ? Double.NaN : adjustedCloses[index],
        prices.length == 0 ? null : prices[index]);
  }

  @Override
  public Day set(int index, Day day) {
    Day before = get(index);
    dates[index] = day.date();
    numbers[NUMBERS * index] = day.close();
    numbers[NUMBERS * index + 1] = day.volume();
    numbers[NUMBERS * index + 2] = day.spread();
    if (adjustedCloses.length == 0 && !Double.isNaN(day.adjustedClose())) {
      adjustedCloses = new double[dates.length];
      Arrays.fill(adjustedCloses, Double.NaN);
    }
    if (adjustedCloses.length > 0) {
      adjustedCloses[index] = day.adjustedClose();
    }
    if (prices.length == 0 && day.prices() != null) {
      prices = new EdgeSpread.Prices[dates.length];
    }
    if (prices.length > 0) {
      prices[index] = day.prices();
    }
    return before;
  }

  @Override
  public void add(int index, Day day) {
    Objects.checkIndex(index, size + 1);
    if (size == dates.length) {
      int room = size + Math.min(size + 1, SPARE_DAYS);
      dates = Arrays.copyOf(dates, room);
      numbers = Arrays.copyOf(numbers, NUMBERS * room);
      adjustedCloses =
          adjustedCloses.length == 0 ? adjustedCloses : Arrays.copyOf(adjustedCloses, room);
      prices = prices.length == 0 ? prices : Arrays.copyOf(prices, room);
    }
    moveRest(index, index + 1);
    set(index, day);
  }

  @Override
  public Day remove(int index) {
    Day day = get(index);
    moveRest(index + 1, index);
    return day;
  }

  private void moveRest(int from, int to) {
    int count = size - from;
    System.arraycopy(dates, from, dates, to, count);
    System.arraycopy(numbers, NUMBERS * from, numbers, NUMBERS * to, NUMBERS * count);
    if (adjustedCloses.length > 0) {
      System.arraycopy(adjustedCloses, from, adjustedCloses, to, count);
    }
    if (prices.length > 0) {
      System.arraycopy(prices, from, prices, to, count);
    }
    size = to + count;
    modCount++;
  }
}
