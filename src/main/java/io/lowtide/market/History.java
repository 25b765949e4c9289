package io.lowtide.market;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** An instrument's days before the current one, oldest first. Gaps are never filled in. */
public record History(List<Day> days) {
  public static final int MAX_DAYS = 1260;

  /**
   * A bar wins over the ticks of its date, field by field.
   *
   * @param firstTradeDate a later day with quotes and no trades had a volume of 0
   */
  static History merge(List<Day> bars, List<Day> fromTicks, int firstTradeDate) {
    List<Day> days = new ArrayList<>(bars.size() + fromTicks.size());
    int next = 0;
    for (Day ticked : fromTicks) {
      Day day =
          ticked.date() > firstTradeDate
              ? ticked.over(new Day(ticked.date(), Double.NaN, 0, Double.NaN))
              : ticked;
      while (next < bars.size() && bars.get(next).date() < day.date()) {
        days.add(bars.get(next++));
      }
      boolean hasBar = next < bars.size() && bars.get(next).date() == day.date();
      days.add(hasBar ? bars.get(next++).over(day) : day);
    }
    days.addAll(bars.subList(next, bars.size()));
    return new History(days.subList(Math.max(0, days.size() - MAX_DAYS), days.size()));
  }

  /** The last {@code most} known values of a field, oldest first. */
  double[] last(int most, ToDoubleFunction<Day> field) {
    double[] values = new double[Math.min(most, days.size())];
    int first = values.length;
    for (int i = days.size() - 1; i >= 0 && first > 0; i--) {
      double value = field.applyAsDouble(days.get(i));
      if (!Double.isNaN(value)) {
        values[--first] = value;
      }
    }
    return Arrays.copyOfRange(values, first, values.length);
  }

  public Returns returns() {
    int most = days.size();
    Returns all = new Returns(new int[most], new double[most], new double[most], new double[most]);
    int count = 0;
    double previousClose = Double.NaN;
    double previousVolume = Double.NaN;
    for (Day day : days) {
      if (!Double.isNaN(day.close())) {
        if (!Double.isNaN(previousClose)) {
          all.dates()[count] = day.date();
          all.values()[count] = Math.log(day.close() / previousClose);
          all.spreads()[count] = day.spread();
          all.previousVolumes()[count] = previousVolume;
          count++;
        }
        previousClose = day.close();
      }
      previousVolume = day.volume();
    }
    return all.slice(0, count);
  }
}
