package io.lowtide.engine.market;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * The newest dates, in UTC, on which ticks came. Age is counted in these, so that no outage,
 * holiday or leap in time makes anything old. A lone tick makes no market day, since it may be
 * misdated.
 */
final class MarketDays {
  private final PrefixedStore<Boolean> stored;
  private final int most;
  private final NavigableSet<Integer> days = new TreeSet<>();
  private final NavigableSet<Integer> ofOneTick = new TreeSet<>();

  MarketDays(StageContext context) {
    most = Math.max(context.config().pace().symbolDays(), context.config().pace().bookDays());
    stored = context.backup(Store.MARKET_DAYS, "market-day", Boolean.class);
    stored.forEach(
        (names, counts) -> (counts ? days : ofOneTick).add(Integer.parseInt(names.get(0))));
  }

  /** Takes a minute in which a source has seen ticks, and returns whether that makes a new day. */
  boolean add(int minute) {
    int date = Math.floorDiv(minute, Session.MINUTES_A_DAY);
    if (days.contains(date) || (days.size() > most && date < days.first())) {
      return false;
    }
    boolean counts = ofOneTick.remove(date);
    (counts ? days : ofOneTick).add(date);
    stored.put(counts, Integer.toString(date));
    while (days.size() - 1 > most) {
      for (Set<Integer> old :
          List.of(ofOneTick.headSet(days.first()), days.headSet(days.first(), true))) {
        old.forEach(each -> stored.remove(each.toString()));
        old.clear();
      }
    }
    return counts;
  }

  /**
   * The start of the market day this many before the newest; {@link Nanos#NONE} if there is none.
   */
  long startOf(int daysAgo) {
    return days.descendingSet().stream()
        .skip(daysAgo)
        .findFirst()
        .map(date -> date * Nanos.DAY)
        .orElse(Nanos.NONE);
  }
}
