package io.lowtide.history;

import static io.lowtide.history.Sql.timestamp;

import io.lowtide.config.HistorySettings;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Drops what is older than the settings keep. Age counts back from the newest stored day, or from
 * now if that is sooner, and only through the days that are stored. So old data that is loaded
 * stays, and a misdated record drops next to nothing.
 */
record Retention(Database database, HistorySettings settings) {
  /** A longer time between two stored days counts as this, which is a long weekend. */
  private static final long LONGEST_GAP = 4 * Nanos.DAY;

  void apply(Instant now) {
    List<Long> days =
        database.transact(
            sql ->
                sql.list(
                    "select max(ts) as newest from portfolio_days group by trading_date order by newest desc",
                    row -> Math.min(Sql.time(row, "newest"), Nanos.of(now))));
    if (!days.isEmpty()) {
      long minutes = timeAged(settings.keepMinutes(), days);
      long positions = timeAged(settings.keepPositions(), days);
      String names = "select distinct portfolio from portfolio_days";
      for (String name : database.transact(sql -> sql.list(names, row -> row.getString(1)))) {
        dropBefore(name, minutes, positions);
      }
      dropMarketBefore(positions - HistoryRecord.Shared.DAYS_IN_USE * Nanos.DAY);
    }
    Duration keepTrail = settings.keepTrail();
    if (keepTrail != null) {
      dropTrailBefore(now.minus(keepTrail));
    }
  }

  /**
   * @param days the last time of each, newest first
   */
  private static long timeAged(Duration age, List<Long> days) {
    long time = days.get(0) - age.toNanos();
    for (int i = 1; i < days.size() && days.get(i - 1) - LONGEST_GAP >= time; i++) {
      time -= Math.max(0, days.get(i - 1) - days.get(i) - LONGEST_GAP);
    }
    return time;
  }

  /** A portfolio at a time, so that each delete follows a primary key and is small. */
  private void dropBefore(String portfolio, long minutes, long positions) {
    database.transact(
        sql -> {
          for (String table : List.of("portfolio_minutes", "limit_minutes")) {
            String old = "delete from " + table + " where portfolio = ? and ts < ?";
            sql.update(old, portfolio, timestamp(minutes));
          }
          for (String table : List.of("stored_times", "stored_parts", "positions")) {
            String old = "delete from " + table + " where portfolio = ? and nanos < ?";
            sql.update(old, portfolio, positions);
          }
          return true;
        });
  }

  private void dropMarketBefore(long time) {
    String unused = " from stored_market_uses where nanos < ?";
    database.transact(
        sql ->
            sql.update(
                    "delete from stored_market where digest in (select digest" + unused + ")", time)
                + sql.update("delete" + unused, time));
  }

  /** By the wall clock. An incident stays whole until its closing is that old. */
  private void dropTrailBefore(Instant time) {
    database.transact(
        sql ->
            sql.update(
                    "delete from incidents where closing_entry in (select id from audit where ts < ?)",
                    timestamp(time))
                + sql.update(
                    """
                    delete from audit where ts < ? and not exists (
                      select 1 from incidents where incidents.limit_id = audit.limit_id
                      and opening_entry <= audit.id)""",
                    timestamp(time)));
  }
}
