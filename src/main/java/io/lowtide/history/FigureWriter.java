package io.lowtide.history;

import static io.lowtide.history.Sql.timestamp;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord.LimitMinute;
import io.lowtide.storage.history.HistoryRecord.LimitUse;
import io.lowtide.storage.history.HistoryRecord.Minute;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Writes one transaction's minutes, and brings their days' rows up to date. */
final class FigureWriter {
  static final List<String> FIGURES =
      List.of(
          "oamlr",
          "var",
          "lvar",
          "transactionCost",
          "historicalVar",
          "historicalEs",
          "unwindLoss",
          "grossExposure",
          "netExposure",
          "maxLiquidationDays",
          "economicCapital",
          "nav",
          "dayPnl");

  private static final Table MINUTES =
      new Table(
          "portfolio_minutes",
          2,
          "portfolio ts in_doubt flags threshold fills last_filled",
          FIGURES);
  private static final Table DAYS =
      new Table(
          "portfolio_days", 2, "portfolio trading_date ts in_doubt threshold high_oamlr", FIGURES);
  private static final Table LIMITS =
      new Table(
          "limit_minutes",
          3,
          "portfolio ts limit_id slice state flags measured threshold utilisation",
          List.of());
  private static final Table PEAKS =
      new Table(
          "limit_peaks",
          3,
          "portfolio trading_date limit_id ts slice state measured threshold utilisation",
          List.of());

  private record DayKey(String portfolio, LocalDate date) {}

  /**
   * A day's latest figures.
   *
   * @param high of its minutes that were not in doubt
   */
  private record Day(
      long time, boolean inDoubt, double threshold, double high, ToDoubleFunction<String> figures) {
    static final Day EMPTY = new Day(Nanos.NONE, false, Double.NaN, Double.NaN, any -> Double.NaN);

    Day then(long at, boolean doubted, double limit, ToDoubleFunction<String> later) {
      double oamlr = later.applyAsDouble("oamlr");
      double higher = !doubted && (oamlr > high || Double.isNaN(high)) ? oamlr : high;
      // A day's end and its last minute may come in either order.
      return time == Nanos.NONE || Nanos.minuteOf(at) >= Nanos.minuteOf(time)
          ? new Day(Math.max(at, time), doubted, limit, higher, later)
          : new Day(time, inDoubt, threshold, higher, figures);
    }
  }

  private final Sql sql;
  private final List<List<@Nullable Object>> minutes = new ArrayList<>();
  private final List<List<@Nullable Object>> limits = new ArrayList<>();
  private final List<List<@Nullable Object>> newPeaks = new ArrayList<>();
  private final Map<DayKey, Day> days = new HashMap<>();
  private final Map<DayKey, Map<String, Double>> peaks = new HashMap<>();
  private final Map<DayKey, Boolean> over = new HashMap<>();

  FigureWriter(Sql sql) {
    this.sql = sql;
  }

  void add(Minute minute) throws SQLException {
    if (isOver(keyOf(minute.portfolio(), minute.date()))) {
      addIfAbsent(minute);
    } else {
      put(minute);
    }
  }

  private void put(Minute minute) throws SQLException {
    ToDoubleFunction<String> figures = field -> minute.figures().getOrDefault(field, Double.NaN);
    DayKey key = keyOf(minute.portfolio(), minute.date());
    days.put(key, day(key).then(minute.minute(), minute.inDoubt(), minute.threshold(), figures));
    minutes.add(
        MINUTES.row(
            figures,
            minute.portfolio(),
            timestamp(minute.minute()),
            minute.inDoubt(),
            String.join(" ", minute.flags()),
            minute.threshold(),
            minute.fills(),
            minute.lastFilled()));
  }

  void addIfAbsent(Minute minute) throws SQLException {
    if (!has(MINUTES, minute.portfolio(), minute.minute())) {
      put(minute);
    }
  }

  private boolean has(Table table, String portfolio, long minute) throws SQLException {
    String same = "select 1 from " + table.name() + " where portfolio = ? and ts = ?";
    return sql.first(same, row -> true, portfolio, timestamp(minute)).isPresent();
  }

  /** Whether the next day is stored. An engine that was reset must not rewrite such a day. */
  private boolean isOver(DayKey key) throws SQLException {
    Boolean known = over.get(key);
    if (known == null) {
      known =
          sql.first(
                  "select 1 from portfolio_days where portfolio = ? and trading_date between ? and ?",
                  row -> true,
                  key.portfolio,
                  key.date.plusDays(1),
                  key.date.plusDays(StoredTimes.NEAR / Nanos.DAY))
              .isPresent();
      over.put(key, known);
    }
    return known;
  }

  /** A day's end gives the day its last figures, also where there are bars and no minutes. */
  void endDay(StoredTime end, JsonNode risk) throws SQLException {
    DayKey key = keyOf(end.portfolio(), end.date());
    Day day = day(key);
    days.put(
        key,
        day.then(
            end.time(),
            end.inDoubt(),
            day.threshold,
            field -> risk.path(field).asDouble(Double.NaN)));
  }

  void add(LimitMinute minute) throws SQLException {
    DayKey key = keyOf(minute.portfolio(), minute.date());
    if (isOver(key) && has(LIMITS, key.portfolio, minute.minute())) {
      return;
    }
    Map<String, Double> highest = peaksOf(key);
    for (LimitUse use : minute.limits()) {
      limits.add(
          Arrays.asList(
              key.portfolio,
              timestamp(minute.minute()),
              use.limit(),
              use.slice(),
              use.state(),
              String.join(" ", use.flags()),
              use.value(),
              use.threshold(),
              use.utilisation()));
      if (!use.state().equals("UNKNOWN")
          && Double.isFinite(use.utilisation())
          && use.utilisation() > highest.getOrDefault(use.limit(), Double.NEGATIVE_INFINITY)) {
        highest.put(use.limit(), use.utilisation());
        newPeaks.add(
            Arrays.asList(
                key.portfolio,
                key.date,
                use.limit(),
                timestamp(minute.minute()),
                use.slice(),
                use.state(),
                use.value(),
                use.threshold(),
                use.utilisation()));
      }
    }
  }

  void flush() throws SQLException {
    MINUTES.replace(sql, minutes);
    LIMITS.replace(sql, limits);
    PEAKS.replace(sql, newPeaks);
    List<List<@Nullable Object>> rows = new ArrayList<>();
    days.forEach(
        (key, day) ->
            rows.add(
                DAYS.row(
                    day.figures,
                    key.portfolio,
                    key.date,
                    timestamp(day.time),
                    day.inDoubt,
                    day.threshold,
                    day.high)));
    DAYS.replace(sql, rows);
  }

  private static DayKey keyOf(String portfolio, int date) {
    return new DayKey(portfolio, LocalDate.ofEpochDay(date));
  }

  private Day day(DayKey key) throws SQLException {
    Day known = days.get(key);
    if (known != null) {
      return known;
    }
    return sql.first(
            "select * from portfolio_days where portfolio = ? and trading_date = ?",
            row -> {
              Map<String, Double> figures = new HashMap<>();
              for (String field : FIGURES) {
                figures.put(field, Sql.number(row, Table.columnOf(field)));
              }
              return new Day(
                  Sql.time(row, "ts"),
                  row.getBoolean("in_doubt"),
                  Sql.number(row, "threshold"),
                  Sql.number(row, "high_oamlr"),
                  field -> figures.getOrDefault(field, Double.NaN));
            },
            key.portfolio,
            key.date)
        .orElse(Day.EMPTY);
  }

  private Map<String, Double> peaksOf(DayKey key) throws SQLException {
    Map<String, Double> known = peaks.get(key);
    if (known == null) {
      known = new HashMap<>();
      for (Map.Entry<String, Double> peak :
          sql.list(
              "select limit_id, utilisation from limit_peaks where portfolio = ? and trading_date = ?",
              row -> Map.entry(row.getString(1), row.getDouble(2)),
              key.portfolio,
              key.date)) {
        known.put(peak.getKey(), peak.getValue());
      }
      peaks.put(key, known);
    }
    return known;
  }
}
