package io.lowtide.limits;

import static java.util.Objects.requireNonNull;

import io.lowtide.market.Nanos;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Every limit record, and which is in force for each id at a time. */
final class LimitSchedule {

  private final Map<String, LimitRecords> byId = new TreeMap<>();
  private final Set<String> unsettled = new TreeSet<>();

  /** Between these times no record starts or ends. */
  private long steadyFrom = Nanos.NONE;

  private long steadyTo = Nanos.NEVER;

  /** Replaces the record with the same id and validity. */
  void put(Limit limit) {
    byId.computeIfAbsent(limit.id(), id -> new LimitRecords()).put(limit);
    unsettled.add(limit.id());
  }

  Stream<Limit> all() {
    return byId.values().stream().flatMap(records -> records.all().stream());
  }

  /** Drops the records that ended before a time, and returns them. Ids that have none go too. */
  List<Limit> forgetBefore(long time) {
    List<Limit> ended = all().filter(limit -> limit.validTo() < time).toList();
    ended.forEach(
        limit ->
            requireNonNull(byId.get(limit.id()))
                .put(Limit.removal(limit.id(), limit.validFrom(), limit.validTo())));
    byId.entrySet()
        .removeIf(each -> each.getValue().all().isEmpty() && !unsettled.contains(each.getKey()));
    return ended;
  }

  boolean has(Limit record) {
    LimitRecords records = byId.get(record.id());
    return records != null && record.equals(records.replacedBy(record));
  }

  boolean has(String id) {
    return byId.containsKey(id);
  }

  /** Gives each id whose record in force may have changed, with its records. */
  void takeChanges(long now, BiConsumer<String, LimitRecords> action) {
    if (now < steadyFrom || now >= steadyTo) {
      unsettled.addAll(byId.keySet());
      steadyFrom = Nanos.NONE;
      steadyTo = Nanos.NEVER;
    }
    if (unsettled.isEmpty()) {
      return;
    }
    for (String id : unsettled) {
      LimitRecords records = requireNonNull(byId.get(id));
      for (Limit limit : records.all()) {
        narrow(now, limit.validFrom());
        narrow(now, limit.validTo());
      }
      action.accept(id, records);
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
