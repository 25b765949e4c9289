package io.lowtide.web.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.history.Figures;
import io.lowtide.history.History;
import io.lowtide.market.Session;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;

/** A portfolio's chart over a day, a week, a month or a year, from history. */
public record StoredSeries(History history, Session session) {
  /** A day of bars has a minute for each market's close, and no others. */
  private static final int FEW_MINUTES = 10;

  @SuppressWarnings("ImmutableEnumChecker") // A Period never changes.
  public enum Span {
    DAY(Period.ofDays(1), 1),
    WEEK(Period.ofWeeks(1), 10),
    MONTH(Period.ofMonths(1), 30),
    YEAR(Period.ofYears(1), Session.MINUTES_A_DAY);

    private final Period length;
    private final int stepMinutes;

    Span(Period length, int stepMinutes) {
      this.length = length;
      this.stepMinutes = stepMinutes;
    }
  }

  /** It goes by the day wherever a day of the span has no minutes, or has them no longer. */
  public ObjectNode of(String portfolio, Span span, LocalDate last) {
    LocalDate first = last.minus(span.length).plusDays(1);
    Figures figures = history.figures();
    List<Figures.Day> days = figures.days(portfolio, first, last);
    List<Figures.Point> minutes =
        span == Span.YEAR
            ? List.of()
            : figures.minutes(portfolio, startOf(first), startOf(last.plusDays(1)));
    // A bar's minute is at the midnight that ends its day, and so is the first of the next.
    boolean byMinute =
        minutes.size() > (span == Span.DAY ? 0 : FEW_MINUTES * days.size())
            && minutes.get(minutes.size() - 1).time() > startOf(first)
            && (days.isEmpty() || minutes.get(0).time() < startOf(days.get(0).date().plusDays(1)));
    ObjectNode json =
        JsonTrees.record()
            .put("from", first.toString())
            .put("to", last.toString())
            .put("stepMinutes", byMinute ? span.stepMinutes : Session.MINUTES_A_DAY);
    ChartPoints points = new ChartPoints(session, json.putArray("points"));
    if (byMinute) {
      points.addMinutes(minutes, span.stepMinutes);
    } else {
      points.addDays(days);
    }
    ArrayNode fills = json.putArray("fills");
    for (Figures.Point minute : minutes) {
      if (span == Span.DAY && minute.fills() > 0) {
        fills
            .addObject()
            .put("ts", JsonTrees.time(minute.time()))
            .put("count", minute.fills())
            .put("symbol", minute.lastFilled());
      }
    }
    return json;
  }

  private long startOf(LocalDate date) {
    return session.startOf((int) date.toEpochDay());
  }
}
