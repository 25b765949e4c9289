package io.lowtide.history;

import static io.lowtide.history.Sql.timestamp;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a portfolio's minutes and days. Lists are oldest first, and an unknown number is NaN. */
public final class Figures {
  /**
   * A portfolio at the end of a minute or of a day.
   *
   * @param high the highest OAMLR that was not in doubt
   * @param threshold of its tightest limit on OAMLR
   */
  public record Point(
      long time,
      double oamlr,
      double high,
      double var,
      double threshold,
      boolean inDoubt,
      int fills,
      @Nullable String lastFilled) {}

  public record Day(LocalDate date, Point last) {}

  /** The minute's end of a day at which most of a limit was used, while its state was known. */
  public record Peak(
      String limit,
      @Nullable String slice,
      long time,
      String state,
      double value,
      double threshold,
      double utilisation) {}

  private final Database database;

  Figures(Database database) {
    this.database = database;
  }

  /** From one time until just before another. */
  public List<Point> minutes(String portfolio, long from, long to) {
    return database.transact(
        sql ->
            sql.list(
                """
                select ts, oamlr, var, threshold, in_doubt, fills, last_filled
                from portfolio_minutes where portfolio = ? and ts >= ? and ts < ? order by ts""",
                row ->
                    new Point(
                        Sql.time(row, "ts"),
                        Sql.number(row, "oamlr"),
                        row.getBoolean("in_doubt") ? Double.NaN : Sql.number(row, "oamlr"),
                        Sql.number(row, "var"),
                        Sql.number(row, "threshold"),
                        row.getBoolean("in_doubt"),
                        row.getInt("fills"),
                        row.getString("last_filled")),
                portfolio,
                timestamp(from),
                timestamp(to)));
  }

  public List<Day> days(String portfolio, LocalDate first, LocalDate last) {
    return database.transact(
        sql ->
            sql.list(
                """
                select trading_date, ts, oamlr, high_oamlr, var, threshold, in_doubt
                from portfolio_days where portfolio = ? and trading_date between ? and ?
                order by trading_date""",
                row ->
                    new Day(
                        row.getObject("trading_date", LocalDate.class),
                        new Point(
                            Sql.time(row, "ts"),
                            Sql.number(row, "oamlr"),
                            Sql.number(row, "high_oamlr"),
                            Sql.number(row, "var"),
                            Sql.number(row, "threshold"),
                            row.getBoolean("in_doubt"),
                            0,
                            null)),
                portfolio,
                first,
                last));
  }

  public record Dates(LocalDate first, LocalDate last) {}

  /** Empty if no day of it is stored. */
  public Optional<Dates> dates(String portfolio) {
    return database.transact(
        sql ->
            sql.first(
                """
                select min(trading_date), max(trading_date) from portfolio_days
                where portfolio = ? group by portfolio""",
                row ->
                    new Dates(row.getObject(1, LocalDate.class), row.getObject(2, LocalDate.class)),
                portfolio));
  }

  public List<Peak> peaks(String portfolio, LocalDate date) {
    return database.transact(
        sql ->
            sql.list(
                "select * from limit_peaks where portfolio = ? and trading_date = ? order by limit_id",
                row ->
                    new Peak(
                        row.getString("limit_id"),
                        row.getString("slice"),
                        Sql.time(row, "ts"),
                        row.getString("state"),
                        Sql.number(row, "measured"),
                        Sql.number(row, "threshold"),
                        row.getDouble("utilisation")),
                portfolio,
                date));
  }
}
