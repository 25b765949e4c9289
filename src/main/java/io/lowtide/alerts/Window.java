package io.lowtide.alerts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The last few minutes' values, each with the one that was usual then; oldest first. */
record Window(List<Pair> pairs) {
  static final Window EMPTY = new Window(List.of());

  record Pair(double value, double usual) {
    static final Pair UNKNOWN = new Pair(Double.NaN, Double.NaN);

    double ratio() {
      return usual > 0 ? value / usual : Double.NaN;
    }
  }

  Window with(double value, double usual, int length) {
    List<Pair> next =
        new ArrayList<>(pairs.subList(Math.max(0, pairs.size() + 1 - length), pairs.size()));
    next.add(new Pair(value, usual));
    return new Window(next);
  }

  int size() {
    return pairs.size();
  }

  /** The minute with the middle ratio, so that one wild minute decides nothing. */
  Pair median() {
    if (pairs.isEmpty()) {
      return Pair.UNKNOWN;
    }
    List<Pair> sorted = new ArrayList<>(pairs);
    sorted.sort(Comparator.comparingDouble(Pair::ratio));
    return sorted.get((sorted.size() - 1) / 2);
  }

  Pair sum() {
    double value = 0;
    double usual = 0;
    for (Pair pair : pairs) {
      value += pair.value();
      usual += pair.usual();
    }
    return pairs.isEmpty() ? Pair.UNKNOWN : new Pair(value, usual);
  }
}
