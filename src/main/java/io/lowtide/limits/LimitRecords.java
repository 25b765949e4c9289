package io.lowtide.limits;

import io.lowtide.market.Nanos;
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

  public static LimitRecords of(List<Limit> records) {
    LimitRecords all = new LimitRecords();
    records.forEach(all::put);
    return all;
  }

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

  /** The record with the same validity as this one. */
  public @Nullable Limit replacedBy(Limit limit) {
    Limit found = records.floor(limit);
    return found != null && PRECEDENCE.compare(found, limit) == 0 ? found : null;
  }

  /**
   * A raise is a record that has an end, and eases the standing record under it.
   *
   * @return that standing record; null if this is no raise
   */
  public @Nullable Limit raisedBy(Limit record) {
    Limit standing = null;
    for (Limit under : records.headSet(record, false)) {
      if (under.isValidAt(record.validFrom()) && !raises(under, standing)) {
        standing = under;
      }
    }
    return raises(record, standing) ? standing : null;
  }

  public boolean isRaise(Limit record) {
    return raisedBy(record) != null;
  }

  private static boolean raises(Limit record, @Nullable Limit standing) {
    return standing != null && record.validTo() != Nanos.NEVER && record.eases(standing);
  }

  public @Nullable Limit inForceAt(long time) {
    for (Limit limit : records.descendingSet()) {
      if (limit.isValidAt(time)) {
        return limit;
      }
    }
    return null;
  }
}
