package io.lowtide.history;

import static io.lowtide.history.Sql.timestamp;

import io.lowtide.config.HistorySettings;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Drops what is older than the settings keep. Age counts back from the newest stored day, or from
 * now if that is sooner, so old data that is loaded stays, and a record from the future drops
 * nothing more.
 */
record Retention(Database database, HistorySettings settings) {
  void apply(Instant now) {
    Map<String, Long> newest = new HashMap<>();
    database
        .transact(
            sql ->
                sql.list(
                    "select portfolio, max(ts) as newest from portfolio_days group by portfolio",
                    row -> Map.entry(row.getString(1), Sql.time(row, "newest"))))
        .forEach(each -> newest.put(each.getKey(), each.getValue()));
    if (!newest.isEmpty()) {
      long from = Math.min(Collections.max(newest.values()), Nanos.of(now));
      long positions = from - settings.keepPositions().toNanos();
      for (String portfolio : newest.keySet()) {
        dropBefore(portfolio, from - settings.keepMinutes().toNanos(), positions);
      }
      dropMarketBefore(positions - HistoryRecord.Shared.DAYS_IN_USE * Nanos.DAY);
    }
    Duration keepTrail = settings.keepTrail();
    if (keepTrail != null) {
      dropTrailBefore(now.minus(keepTrail));
    }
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
