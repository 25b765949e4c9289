package io.lowtide.limits;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The records of one limit, each with a validity of its own. */
public final class LimitRecords {
  /** Of records valid at once, the one that began last wins, then the one that ends first. */
  private static final Comparator<Limit> PRECEDENCE =
      Comparator.comparingLong(Limit::validFrom)
          .thenComparing(Limit::validTo, Comparator.reverseOrder());

  private final NavigableSet<Limit> records = new TreeSet<>(PRECEDENCE);

  /** Replaces, or removes, the record with the same validity. */
  public void put(Limit limit) {
    records.remove(limit);
    if (!limit.removed()) {
      records.add(limit);
    }
  }

  /** The weakest first. */
  public List<Limit> all() {
    return List.copyOf(records);
  }

  public @Nullable Limit inForceAt(long time) {
    for (Limit limit : records.descendingSet()) {
      if (limit.validFrom() <= time && time < limit.validTo()) {
        return limit;
      }
    }
    return null;
  }
}
