package io.lowtide.limits;

import io.lowtide.market.Nanos;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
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

  /**
   * What else must be written with some changes, so that each raise stays a raise of its standing
   * record. One that would no longer ease it is removed, and one that would takes its warning
   * level.
   */
  public List<Limit> raisesAfter(List<Limit> changes, long now) {
    LimitRecords after = of(all());
    changes.forEach(after::put);
    List<Limit> more = new ArrayList<>();
    for (Limit raise : records) {
      Limit was = raisedBy(raise);
      Limit standing = was == null ? null : after.replacedBy(was);
      if (standing == null || standing.equals(was) || !raise.equals(after.replacedBy(raise))) {
        continue;
      }
      Limit kept = standing.during(raise.validFrom(), raise.validTo(), raise.threshold());
      if (!raise.eases(standing)) {
        more.add(raise.removal());
      } else if (raise.validTo() > now && !kept.equals(raise)) {
        more.add(kept);
      }
    }
    return more;
  }

  /** The record in force; or, if that is a raise or another that has an end, the one under it. */
  public @Nullable Limit standingAt(long time) {
    Limit top = inForceAt(time);
    if (top == null || top.validTo() == Nanos.NEVER) {
      return top;
    }
    Limit raised = raisedBy(top);
    return raised != null
        ? raised
        : Objects.requireNonNullElse(of(List.copyOf(records.headSet(top))).inForceAt(time), top);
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
