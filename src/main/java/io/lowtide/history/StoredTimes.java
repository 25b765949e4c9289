package io.lowtide.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;

/** Reads portfolios as they stood at each day's end and each incident. Lists are oldest first. */
public final class StoredTimes {
  /** No two ends of one date are further apart, nor an incident from the time stored for it. */
  static final long NEAR = 7 * Nanos.DAY;

  static final String SELECT =
      "select portfolio, nanos, occasion, trading_date from stored_times where portfolio = ? and ";

  /**
   * @param time {@code report --at} this time sees the same input
   * @param date the day that it ends or falls in
   */
  public record Stored(String portfolio, long time, Occasion occasion, LocalDate date) {
    static Stored of(ResultSet row) throws SQLException {
      return new Stored(
          row.getString("portfolio"),
          row.getLong("nanos"),
          Occasion.valueOf(row.getString("occasion")),
          row.getObject("trading_date", LocalDate.class));
    }
  }

  /**
   * @param risk the portfolio record
   */
  public record Close(Stored stored, JsonNode risk) {}

  private final Database database;

  StoredTimes(Database database) {
    this.database = database;
  }

  /** Every portfolio that has a stored time, by name. */
  public List<String> portfolios() {
    // A step along the primary key for each name, where "distinct" would read every row.
    String next = "select portfolio from stored_times where portfolio > ? order by portfolio";
    return database.transact(
        sql -> {
          List<String> names = new ArrayList<>();
          for (Optional<String> name = sql.first(next, row -> row.getString(1), "");
              name.isPresent();
              name = sql.first(next, row -> row.getString(1), name.get())) {
            names.add(name.get());
          }
          return names.stream().sorted().toList();
        });
  }

  /** The newest at or before a time. An incident's own time finds what was stored for it. */
  public Optional<Stored> at(String portfolio, long time) {
    long near = Math.max(Nanos.NONE + NEAR, Math.min(Nanos.NEVER - NEAR, time));
    return at(portfolio, time, near - NEAR, near + NEAR)
        .or(() -> at(portfolio, time, Nanos.NONE, near + NEAR));
  }

  private Optional<Stored> at(String portfolio, long time, long from, long to) {
    String newest = "nanos between ? and ? and answers_from <= ? order by nanos desc, occasion";
    return database.transact(
        sql -> sql.first(SELECT + newest, Stored::of, portfolio, from, to, time));
  }

  public Optional<Stored> earliest(String portfolio) {
    return database.transact(
        sql -> sql.first(SELECT + "true order by portfolio, nanos", Stored::of, portfolio));
  }

  /** Both ends are included. */
  public List<Stored> between(String portfolio, long from, long to) {
    return database.transact(
        sql ->
            sql.list(
                SELECT + "nanos between ? and ? order by nanos, occasion desc",
                Stored::of,
                portfolio,
                from,
                to));
  }

  /** The dates whose end is stored for any of some portfolios. */
  public NavigableSet<LocalDate> endedDates(Predicate<String> wanted) {
    Object[] names = portfolios().stream().filter(wanted).toArray();
    return new TreeSet<>(
        database.<List<LocalDate>>transact(
            sql ->
                sql.list(
                    "select distinct trading_date from stored_times where occasion = 'DAY_END' and portfolio = any(?)",
                    row -> row.getObject(1, LocalDate.class),
                    sql.connection().createArrayOf("varchar", names))));
  }

  public Optional<Stored> endOf(String portfolio, LocalDate date) {
    return between(portfolio, startOf(date) - NEAR, startOf(date) + NEAR).stream()
        .filter(stored -> stored.occasion == Occasion.DAY_END && stored.date.equals(date))
        .findFirst();
  }

  /** The ends of these dates and of those between. */
  public List<Close> closes(String portfolio, LocalDate first, LocalDate last) {
    return closes("between ? and ? order by nanos", portfolio, first, last);
  }

  /** The latest end of a day before this date. */
  public Optional<Close> closeBefore(String portfolio, LocalDate date) {
    return closes(
            "between ? and ? order by nanos desc", portfolio, date.minusDays(14), date.minusDays(1))
        .stream()
        .findFirst();
  }

  private List<Close> closes(String dates, String portfolio, LocalDate first, LocalDate last) {
    return database.transact(
        sql ->
            sql.list(
                "select * from stored_times where portfolio = ? and nanos between ? and ?"
                    + " and occasion = 'DAY_END' and risk is not null and trading_date "
                    + dates,
                row -> new Close(Stored.of(row), Json.parse(row.getString("risk"))),
                portfolio,
                startOf(first.minusDays(7)),
                startOf(last.plusDays(7)),
                first,
                last));
  }

  private static long startOf(LocalDate date) {
    return Nanos.of(date.atStartOfDay().toInstant(ZoneOffset.UTC));
  }

  /**
   * As {@code report} gives it, with its positions; empty if it had only limits. It has been read,
   * and stays packed until it is asked for.
   */
  public Optional<Supplier<JsonNode>> portfolio(Stored stored) {
    return database.transact(
        sql -> {
          List<byte[]> packed = packedPages(sql, stored, Content.POSITIONS);
          return risk(sql, stored).stream().findFirst().map(risk -> () -> joined(risk, packed));
        });
  }

  private static JsonNode joined(JsonNode risk, List<byte[]> packedPositions) {
    ObjectNode json = risk.deepCopy();
    json.putArray("positions").addAll(unpack(packedPositions, Content.POSITIONS));
    return json;
  }

  /** The portfolio record; none if it had only limits. */
  static List<JsonNode> risk(Sql sql, Stored stored) throws SQLException {
    return sql.list(
        """
                  select risk from stored_times
                  where portfolio = ? and nanos = ? and occasion = ? and risk is not null""",
        row -> Json.parse(row.getString(1)),
        stored.portfolio,
        stored.time,
        stored.occasion.name());
  }

  /** Its limits or its doubts, as {@code report} gives them. */
  public List<JsonNode> records(Stored stored, Content content) {
    return unpack(database.transact(sql -> packedPages(sql, stored, content)), content);
  }

  private static List<JsonNode> unpack(List<byte[]> packed, Content content) {
    String field = content.name().toLowerCase(Locale.ROOT);
    return packed.stream()
        .flatMap(page -> Json.parse(gunzip(page)).path(field).valueStream())
        .toList();
  }

  static List<byte[]> pages(Sql sql, Stored stored, Content content) throws SQLException {
    return packedPages(sql, stored, content).stream().map(StoredTimes::gunzip).toList();
  }

  private static List<byte[]> packedPages(Sql sql, Stored stored, Content content)
      throws SQLException {
    return sql.list(
        """
        select gzip from stored_parts
        where portfolio = ? and nanos = ? and occasion = ? and content = ? order by page""",
        row -> row.getBytes(1),
        stored.portfolio,
        stored.time,
        stored.occasion.name(),
        content.name());
  }

  private static byte[] gunzip(byte[] packed) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
