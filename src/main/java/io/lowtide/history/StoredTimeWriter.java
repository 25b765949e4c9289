package io.lowtide.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.market.Settings;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import io.lowtide.storage.history.HistoryRecord.Part;
import io.lowtide.storage.history.HistoryRecord.Shared;
import io.lowtide.storage.history.HistoryRecord.StoredTime;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes the days' ends and the incidents' openings. One is listed only once it is whole. */
record StoredTimeWriter(Sql sql, FigureWriter figures, Settings settings) {
  private static final String SAME_TIME = " where portfolio = ? and nanos = ? and occasion = ?";

  private static final Table TIMES =
      new Table(
          "stored_times",
          3,
          "portfolio nanos occasion ts trading_date answers_from risk",
          List.of());
  private static final Table PARTS =
      new Table("stored_parts", 5, "portfolio nanos occasion content page gzip", List.of());
  private static final Table POSITIONS =
      new Table(
          "positions",
          5,
          "portfolio nanos occasion page line symbol",
          List.of(
              "quantity",
              "price",
              "marketValue",
              "liquidationDays",
              "var",
              "oamlr",
              "contribution"));

  void add(Shared shared) throws SQLException {
    String used = "update stored_market_uses set nanos = greatest(nanos, ?) where digest = ?";
    if (sql.update(used, shared.time(), shared.digest()) == 0) {
      sql.update("insert into stored_market_uses values (?, ?)", shared.digest(), shared.time());
      sql.update("insert into stored_market values (?, ?)", shared.digest(), shared.content());
    }
  }

  void add(Part part) throws SQLException {
    String name = part.portfolio();
    String occasion = part.occasion().name();
    if (part.occasion() == Occasion.DAY_END && isFinal(name, part.time())) {
      return;
    }
    if (part.content() == Content.POSITIONS) {
      List<List<@Nullable Object>> rows = new ArrayList<>();
      for (JsonNode position : Json.parse(part.bytes()).path("positions")) {
        rows.add(
            POSITIONS.row(
                field -> position.path(field).asDouble(Double.NaN),
                name,
                part.time(),
                occasion,
                part.page(),
                rows.size(),
                position.path("symbol").asText()));
      }
      sql.update(
          "delete from positions" + SAME_TIME + " and page = ?",
          name,
          part.time(),
          occasion,
          part.page());
      POSITIONS.insert(sql, rows);
    }
    PARTS.replace(
        sql,
        List.of(
            Arrays.asList(
                name,
                part.time(),
                occasion,
                part.content().name(),
                part.page(),
                gzip(part.bytes()))));
  }

  void add(StoredTime stored) throws SQLException {
    String name = stored.portfolio();
    String occasion = stored.occasion().name();
    long time = stored.time();
    if (stored.occasion() == Occasion.DAY_END && isFinal(name, time)) {
      return;
    }
    if (!keepOwnParts(stored)) {
      // Its first parts had left the topic before they were read.
      drop(name, time, occasion);
      return;
    }
    LocalDate date = LocalDate.ofEpochDay(stored.date());
    byte[] risk = stored.risk();
    if (stored.occasion() == Occasion.DAY_END) {
      for (long other :
          sql.list(
              """
              select nanos from stored_times where portfolio = ? and nanos between ? and ?
              and occasion = ? and trading_date = ? and nanos <> ?""",
              row -> row.getLong(1),
              name,
              time - StoredTimes.NEAR,
              time + StoredTimes.NEAR,
              occasion,
              date,
              time)) {
        if (isFinal(name, other)) {
          drop(name, time, occasion);
          return;
        }
        drop(name, other, occasion);
      }
      if (risk != null) {
        figures.endDay(stored, Json.parse(risk));
      }
    }
    TIMES.replace(
        sql,
        List.of(
            Arrays.asList(
                name,
                time,
                occasion,
                Sql.timestamp(time),
                date,
                stored.occasion() == Occasion.INCIDENT
                    ? Math.min(time, stored.incidentTime())
                    : time,
                risk == null ? null : new String(risk, UTF_8))));
    if (stored.occasion() == Occasion.DAY_END) {
      Backtests.add(sql, new StoredTimes.Stored(name, time, Occasion.DAY_END, date), settings);
    }
  }

  /**
   * Whether a day's end is stored at this time, and the next one too. After a reset the engine goes
   * through past days again, from input that it has folded, and that must not rewrite them.
   */
  private boolean isFinal(String portfolio, long time) throws SQLException {
    String end =
        "select 1 from stored_times where portfolio = ? and occasion = 'DAY_END' and nanos ";
    return sql.first(end + "= ?", row -> true, portfolio, time).isPresent()
        && sql.first(
                end + "between ? and ?", row -> true, portfolio, time + 1, time + StoredTimes.NEAR)
            .isPresent();
  }

  /**
   * Drops pages that an earlier record of this time had beyond its own; says if it has them all.
   */
  private boolean keepOwnParts(StoredTime stored) throws SQLException {
    String name = stored.portfolio();
    String occasion = stored.occasion().name();
    int wanted = 0;
    for (Content content : Content.values()) {
      int pages = stored.pages().getOrDefault(content, 0);
      wanted += pages;
      String beyond = SAME_TIME + " and page >= ?";
      int dropped =
          sql.update(
              "delete from stored_parts" + beyond + " and content = ?",
              name,
              stored.time(),
              occasion,
              pages,
              content.name());
      if (dropped > 0 && content == Content.POSITIONS) {
        sql.update("delete from positions" + beyond, name, stored.time(), occasion, pages);
      }
    }
    String count = "select count(*) from stored_parts" + SAME_TIME;
    return sql.list(count, row -> row.getInt(1), name, stored.time(), occasion).get(0) == wanted;
  }

  private void drop(String portfolio, long time, String occasion) throws SQLException {
    for (Table table : List.of(TIMES, PARTS, POSITIONS)) {
      sql.update("delete from " + table.name() + SAME_TIME, portfolio, time, occasion);
    }
  }

  private static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new QuickGzip(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** The usual level takes three times as long, from the cores that the engine runs on. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
