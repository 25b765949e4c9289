package io.lowtide.history;

import io.lowtide.analysis.HeldDay;
import io.lowtide.engine.OperatingException;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.MarketState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The days of the running backtest. Each is worked out once, as its day's end is written, since
 * that needs the market of two days.
 */
public final class Backtests {
  private static final Table DAYS =
      new Table(
          "backtest_days",
          2,
          "portfolio trading_date loss liquidation_loss untested",
          HeldDay.MEASURES.stream().map(Measure::field).toList());

  private final Database database;

  Backtests(Database database) {
    this.database = database;
  }

  static void add(Sql sql, Stored close, Settings settings) throws SQLException {
    String name = close.portfolio();
    Optional<Stored> evening =
        sql.first(
            StoredTimes.SELECT
                + "nanos < ? and occasion = 'DAY_END' and trading_date < ? order by portfolio desc, nanos desc",
            Stored::of,
            name,
            close.time(),
            close.date());
    Optional<HeldDay> found =
        evening.isEmpty() ? Optional.empty() : dayOf(sql, evening.get(), close, settings);
    sql.update(
        "delete from backtest_days where portfolio = ? and trading_date = ?", name, close.date());
    if (found.isPresent()) {
      HeldDay day = found.get();
      DAYS.insert(
          sql,
          List.of(
              DAYS.row(
                  field -> day.forecast(Measure.named(field).orElseThrow()),
                  name,
                  close.date(),
                  day.loss(),
                  day.liquidationLoss(),
                  day.untested())));
    }
  }

  private static Optional<HeldDay> dayOf(Sql sql, Stored evening, Stored close, Settings settings)
      throws SQLException {
    int date = (int) close.date().toEpochDay();
    StoredStates states = new StoredStates(sql);
    try {
      MarketState before = states.read(evening);
      return StoredStates.isTooLarge(before)
          ? Optional.of(HeldDay.untested(date, "it held too many symbols"))
          : HeldDay.of(close.portfolio(), date, before, states.read(close), settings);
    } catch (OperatingException unread) {
      if (unread.getCause() instanceof SQLException failure) {
        throw failure;
      }
      return Optional.of(HeldDay.untested(date, "history lacks a part of the market"));
    }
  }

  /** The last {@link HeldDay#DAYS} that were tested up to a date, and the others among them. */
  public List<HeldDay> upTo(String portfolio, LocalDate last) {
    List<HeldDay> newestFirst =
        database.transact(
            sql ->
                sql.list(
                    "select * from backtest_days where portfolio = ? and trading_date between ? and ? order by trading_date desc",
                    Backtests::day,
                    portfolio,
                    last.minusYears(2),
                    last));
    Deque<HeldDay> days = new ArrayDeque<>();
    int tested = 0;
    for (int i = 0; i < newestFirst.size() && tested < HeldDay.DAYS; i++) {
      days.addFirst(newestFirst.get(i));
      tested += newestFirst.get(i).untested() == null ? 1 : 0;
    }
    return List.copyOf(days);
  }

  private static HeldDay day(ResultSet row) throws SQLException {
    Map<Measure, Double> forecasts = new EnumMap<>(Measure.class);
    for (Measure measure : HeldDay.MEASURES) {
      forecasts.put(measure, Sql.number(row, Table.columnOf(measure.field())));
    }
    return new HeldDay(
        (int) row.getObject("trading_date", LocalDate.class).toEpochDay(),
        Sql.number(row, "loss"),
        Sql.number(row, "liquidation_loss"),
        forecasts,
        row.getString("untested"));
  }
}
