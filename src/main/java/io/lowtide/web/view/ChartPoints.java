package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.history.Figures.Day;
import io.lowtide.history.Figures.Point;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.SessionDay;
import java.time.LocalDate;
import java.util.List;

/**
 * The points of a chart. One that does not follow straight on from the last has a {@code gap}: how
 * many points are missing before it, which is 0 if the market was shut all that time.
 */
record ChartPoints(Session session, ArrayNode json) {
  /** Each point is the last minute of its step, or the last before a gap. */
  void addMinutes(List<Point> minutes, int step) {
    int gap = -1;
    double high = Double.NaN;
    boolean inDoubt = false;
    for (int i = 0; i < minutes.size(); i++) {
      Point point = minutes.get(i);
      high = point.high() > high || Double.isNaN(high) ? point.high() : high;
      inDoubt |= point.inDoubt();
      int minute = Nanos.minuteOf(point.time());
      int next = i + 1 < minutes.size() ? Nanos.minuteOf(minutes.get(i + 1).time()) : minute;
      if (next != minute + 1 || next % step == 0) {
        ObjectNode added = add(point, inDoubt, gap);
        if (step > 1) {
          added.put("highOamlr", JsonTrees.known(high));
        }
        gap = next <= minute + 1 ? -1 : (openMinutesBetween(minute, next) + step - 1) / step;
        high = Double.NaN;
        inDoubt = false;
      }
    }
  }

  void addDays(List<Day> days) {
    for (int i = 0; i < days.size(); i++) {
      Day day = days.get(i);
      long missing =
          i == 0
              ? 0
              : days.get(i - 1)
                  .date()
                  .plusDays(1)
                  .datesUntil(day.date())
                  .filter(date -> trades(date) && !(knowsNoHours() && isWeekend(date)))
                  .count();
      add(day.last(), day.last().inDoubt(), missing == 0 ? -1 : (int) missing)
          .put("date", day.date().toString())
          .put("highOamlr", JsonTrees.known(day.last().high()));
    }
  }

  private ObjectNode add(Point point, boolean inDoubt, int gap) {
    ObjectNode added =
        json.addObject()
            .put("ts", JsonTrees.time(point.time()))
            .put("oamlr", JsonTrees.known(point.oamlr()))
            .put("var", JsonTrees.known(point.var()))
            .put("threshold", JsonTrees.known(point.threshold()))
            .put("inDoubt", inDoubt || !Double.isFinite(point.oamlr()));
    return gap < 0 ? added : added.put("gap", gap);
  }

  private int openMinutesBetween(int before, int after) {
    long from = (before + 1) * Nanos.MINUTE;
    long to = after * Nanos.MINUTE;
    if (knowsNoHours() && session.dateOf(from - 1) != session.dateOf(to)) {
      return 0;
    }
    int open = 0;
    for (int date = session.dateOf(from); date <= session.dateOf(to); date++) {
      if (trades(LocalDate.ofEpochDay(date))) {
        SessionDay day = session.day(date);
        for (long time = Math.max(from, day.open());
            time < Math.min(to, day.close());
            time += Nanos.MINUTE) {
          open += day.isOpen(time) ? 1 : 0;
        }
      }
    }
    return open;
  }

  /**
   * With no session configured, instruments may still have hours, so nights and weekends are shut.
   */
  private boolean knowsNoHours() {
    return session.equals(Session.ALWAYS_OPEN);
  }

  private static boolean isWeekend(LocalDate date) {
    return !Session.WEEKDAYS.contains(date.getDayOfWeek());
  }

  private boolean trades(LocalDate date) {
    return session.days().contains(date.getDayOfWeek())
        && session.day((int) date.toEpochDay()).isTradingDay();
  }
}
