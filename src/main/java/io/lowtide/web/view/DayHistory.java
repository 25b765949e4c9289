package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.history.Figures;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.SessionDay;
import io.lowtide.records.output.DashboardRecord;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Each portfolio's last day, by the minute. */
public final class DayHistory {
  private final Session session;
  private final Map<String, Map<Integer, DashboardRecord.Point>> points = new HashMap<>();
  private final Map<String, Map<Integer, DashboardRecord.Fills>> fills = new HashMap<>();

  private int sweptTo = Integer.MIN_VALUE;

  DayHistory(Session session) {
    this.session = session;
  }

  synchronized void accept(DashboardRecord.Point point) {
    points
        .computeIfAbsent(point.portfolio(), name -> new HashMap<>())
        .put(DashboardRecord.minuteOfDay(point.time()), point);
  }

  synchronized void accept(DashboardRecord.Fills minute) {
    fills
        .computeIfAbsent(minute.portfolio(), name -> new HashMap<>())
        .put(DashboardRecord.minuteOfDay(minute.time()), minute);
  }

  /** Drops the days before this time's, and any portfolio that is then left with none. */
  synchronized void forgetBefore(long time) {
    int date = session.dateOf(time);
    if (date != sweptTo) {
      sweptTo = date;
      forget(points, point -> session.dateOf(point.time()) < date);
      forget(fills, minute -> session.dateOf(minute.time()) < date);
    }
  }

  private static <T> void forget(Map<String, Map<Integer, T>> days, Predicate<T> old) {
    days.values().forEach(minutes -> minutes.values().removeIf(old));
    days.values().removeIf(Map::isEmpty);
  }

  /** A portfolio's points and fills on the date of its newest point, oldest first. */
  public synchronized ObjectNode of(String portfolio) {
    Collection<DashboardRecord.Point> all = points.getOrDefault(portfolio, Map.of()).values();
    long newest = all.stream().mapToLong(DashboardRecord.Point::time).max().orElse(0);
    // A last tick just after midnight does not make a day of its own.
    long minuteBefore = newest - Nanos.MINUTE;
    boolean runsOn =
        all.stream()
            .anyMatch(point -> Nanos.minuteOf(point.time()) == Nanos.minuteOf(minuteBefore));
    SessionDay day = session.day(session.dateOf(runsOn ? minuteBefore : newest));
    ObjectNode json = JsonTrees.record();
    new ChartPoints(session, json.putArray("points"))
        .addMinutes(
            all.stream()
                .filter(point -> day.contains(point.time()))
                .sorted(Comparator.comparingLong(DashboardRecord.Point::time))
                .map(
                    point ->
                        new Figures.Point(
                            point.time(),
                            point.oamlr(),
                            point.oamlr(),
                            point.var(),
                            point.threshold(),
                            point.inDoubt(),
                            0,
                            null))
                .toList(),
            1);
    ArrayNode fillList = json.putArray("fills");
    fills.getOrDefault(portfolio, Map.of()).values().stream()
        .filter(minute -> day.contains(minute.time()))
        .sorted(Comparator.comparingLong(DashboardRecord.Fills::time))
        .forEach(
            minute ->
                fillList
                    .addObject()
                    .put("ts", JsonTrees.time(minute.time()))
                    .put("count", minute.count())
                    .put("symbol", minute.symbol()));
    return json;
  }
}
