package io.lowtide.limits;

import static java.util.Objects.requireNonNull;

import io.lowtide.market.Nanos;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Every limit record, and which is in force for each id at a time. */
final class LimitSchedule {
  /** Of records valid at once, the one that began last wins, then the one that ends first. */
  private static final Comparator<Limit> PRECEDENCE =
      Comparator.comparingLong(Limit::validFrom)
          .thenComparing(Limit::validTo, Comparator.reverseOrder());

  private final Map<String, NavigableSet<Limit>> byId = new TreeMap<>();
  private final Set<String> unsettled = new TreeSet<>();

  /** Between these times no record starts or ends. */
  private long steadyFrom = Nanos.NONE;

  private long steadyTo = Nanos.NEVER;

  /** Replaces the record with the same id and validity. */
  void put(Limit limit) {
    NavigableSet<Limit> records = byId.computeIfAbsent(limit.id(), id -> new TreeSet<>(PRECEDENCE));
    records.remove(limit);
    records.add(limit);
    unsettled.add(limit.id());
  }

  /** Gives each id whose record in force may have changed, with that record or null. */
  void takeChanges(long now, BiConsumer<String, @Nullable Limit> action) {
    if (now < steadyFrom || now >= steadyTo) {
      unsettled.addAll(byId.keySet());
      steadyFrom = Nanos.NONE;
      steadyTo = Nanos.NEVER;
    }
    if (unsettled.isEmpty()) {
      return;
    }
    for (String id : unsettled) {
      Limit inForce = null;
      for (Limit limit : requireNonNull(byId.get(id))) {
        narrow(now, limit.validFrom());
        narrow(now, limit.validTo());
        if (limit.validFrom() <= now && now < limit.validTo()) {
          inForce = limit;
        }
      }
      action.accept(id, inForce);
    }
    unsettled.clear();
  }

  private void narrow(long now, long edge) {
    if (edge <= now) {
      steadyFrom = Math.max(steadyFrom, edge);
    } else {
      steadyTo = Math.min(steadyTo, edge);
    }
  }
}
