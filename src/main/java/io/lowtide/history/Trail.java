package io.lowtide.history;

import static io.lowtide.history.Sql.timestamp;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.SizeLimits;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Every audit entry, as it was published and whatever its action, and the incidents that the
 * entries make up. An incident is read as its entries, oldest first.
 */
public final class Trail {
  private static final int ROWS_AT_ONCE = 500;

  /**
   * @param items newest first; those of one instant are never split between pages
   * @param earlier the time before which the next page lies; {@link Nanos#NONE} if there is none
   */
  public record Page<T>(List<T> items, long earlier) {}

  private record Timed<T>(long time, T item) {}

  private record Incident(long opening, long closing, String id, String limit, String portfolio) {
    static Incident of(ResultSet row) throws SQLException {
      long closing = row.getLong("closing_entry");
      return new Incident(
          row.getLong("opening_entry"),
          closing == 0 ? Long.MAX_VALUE : closing,
          row.getString("incident_id"),
          row.getString("limit_id"),
          row.getString("portfolio"));
    }
  }

  private final Database database;

  Trail(Database database) {
    this.database = database;
  }

  /**
   * @throws RuntimeException if it is no audit entry; nothing has then been written
   */
  static void add(Sql sql, String topicId, byte[] value) throws SQLException {
    String text = new String(value, UTF_8);
    JsonNode entry = Json.parse(text);
    JsonNode after = entry.path("after");
    String action = required(entry, "action");
    OffsetDateTime time = time(entry);
    String incident = entry.path("incidentId").textValue();
    boolean opens = action.equals("INCIDENT_OPENED");
    boolean closes = action.equals("INCIDENT_CLOSED");
    OffsetDateTime marketTime = opens || closes ? time(after) : null;
    if (opens) {
      List.of("incidentId", "limit", "portfolio")
          .forEach(field -> Objects.requireNonNull(name(after, field), field));
    }
    // A topic that was made again may have been filled from a copy of the old one.
    String copy = "select 1 from audit where ts = ? and topic_id <> ? and entry = ?";
    // Two instances may each have written one request.
    String repeat = "select 1 from audit where incident_id = ? and request_id = ?";
    String request = name(after, "requestId");
    if (sql.first(copy, row -> true, time, topicId, text).isPresent()
        || (request != null && sql.first(repeat, row -> true, incident, request).isPresent())) {
      return;
    }
    long id = sql.list("select nextval('audit_ids')", row -> row.getLong(1)).get(0);
    sql.update(
        """
        insert into audit (id, ts, action, changed_by, comment, limit_id, portfolio, incident_id,
          entry, request_id, topic_id) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
        id,
        time,
        action,
        entry.path("changedBy").textValue(),
        entry.path("comment").textValue(),
        name(entry, "limit"),
        Stream.of(entry, after, entry.path("before"))
            .map(part -> name(part, "portfolio"))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null),
        name(entry, "incidentId"),
        text,
        request,
        topicId);
    String latest =
        " opening_entry = (select max(opening_entry) from incidents where incident_id = ?)";
    if (opens) {
      sql.update(
          """
          insert into incidents (opening_entry, incident_id, portfolio, limit_id, slice, measure,
            cause, opened_at, opening_value, threshold) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
          id,
          name(after, "incidentId"),
          name(after, "portfolio"),
          name(after, "limit"),
          after.path("slice").textValue(),
          after.path("measure").textValue(),
          after.path("cause").textValue(),
          marketTime,
          after.path("value").asDouble(Double.NaN),
          after.path("threshold").asDouble(Double.NaN));
    } else if (closes) {
      sql.update(
          "update incidents set closing_entry = ?, closed_at = ?, closing_cause = ?,"
              + " peak_utilisation = ? where closing_entry is null and"
              + latest,
          id,
          marketTime,
          after.path("cause").textValue(),
          after.path("peakUtilisation").asDouble(Double.NaN),
          incident);
    } else if (action.equals("INCIDENT_ACKNOWLEDGED")) {
      sql.update(
          "update incidents set acknowledged_by = ?, acknowledged_at = ?"
              + " where acknowledged_at is null and"
              + latest,
          entry.path("changedBy").textValue(),
          time,
          incident);
    }
  }

  /** The entries from one time until just before another, by the wall clock, oldest first. */
  public List<JsonNode> entriesBetween(long from, long to) {
    return database.transact(
        sql ->
            sql.list(
                "select entry from audit where ts >= ? and ts < ? order by id",
                Trail::entry,
                timestamp(from),
                timestamp(to)));
  }

  public Page<JsonNode> entriesBefore(long time, int size, Predicate<JsonNode> visible) {
    return database.transact(
        sql -> page(sql, "audit", "ts", "id", Trail::entry, time, size, visible));
  }

  /** The incidents that were open at any market time from one to another, oldest first. */
  public List<List<JsonNode>> incidentsBetween(long from, long to, Predicate<String> portfolio) {
    return database.transact(
        sql ->
            entriesOf(
                sql,
                sql
                    .list(
                        """
                        select * from incidents
                        where opened_at <= ? and (closed_at is null or closed_at >= ?)
                        order by opened_at, opening_entry""",
                        Incident::of,
                        timestamp(to),
                        timestamp(from))
                    .stream()
                    .filter(incident -> portfolio.test(incident.portfolio))
                    .toList()));
  }

  /** When the first entry of the newest audit topic was written; {@link Nanos#NONE} with none. */
  public long topicBegan() {
    String first =
        """
        select ts from audit
        where topic_id = (select topic_id from audit where id = (select max(id) from audit))
        order by id""";
    return database
        .transact(sql -> sql.first(first, row -> Sql.time(row, "ts")))
        .orElse(Nanos.NONE);
  }

  /** By the market time of their opening. */
  public Page<List<JsonNode>> incidentsBefore(long time, int size, Predicate<String> portfolio) {
    return database.transact(
        sql -> {
          Page<Incident> page =
              page(
                  sql,
                  "incidents",
                  "opened_at",
                  "opening_entry",
                  Incident::of,
                  time,
                  size,
                  incident -> portfolio.test(incident.portfolio));
          return new Page<>(entriesOf(sql, page.items), page.earlier);
        });
  }

  /** The latest of that id: topics that were made again may have given it twice. */
  public Optional<List<JsonNode>> incident(String id) {
    String latest = "select * from incidents where incident_id = ? order by opening_entry desc";
    return database.transact(
        sql ->
            entriesOf(sql, sql.first(latest, Incident::of, id).stream().toList()).stream()
                .findFirst());
  }

  /**
   * The records of an incident's limit that were set just before it opened, and just after. The two
   * kinds of entry come from different partitions, so the one that it was judged by may be either.
   */
  public List<JsonNode> limitRecordsAround(String incident) {
    String query =
        """
        select entry from audit, incidents
        where incidents.incident_id = ? and audit.limit_id = incidents.limit_id
        and action = 'LIMIT_SET' and id %s opening_entry order by opening_entry desc, id %s""";
    return database.transact(
        sql ->
            Stream.of(
                    sql.first(query.formatted("<", "desc"), Trail::entry, incident),
                    sql.first(query.formatted(">", "asc"), Trail::entry, incident))
                .flatMap(Optional::stream)
                .map(entry -> entry.path("after"))
                .toList());
  }

  /** Each one's own entries, and those of its limit while it was open. */
  private static List<List<JsonNode>> entriesOf(Sql sql, List<Incident> incidents)
      throws SQLException {
    List<List<JsonNode>> all = new ArrayList<>();
    for (Incident incident : incidents) {
      long next =
          sql.first(
                  "select opening_entry from incidents where incident_id = ? and opening_entry > ?"
                      + " order by opening_entry",
                  row -> row.getLong(1),
                  incident.id,
                  incident.opening)
              .orElse(Long.MAX_VALUE);
      all.add(
          sql.list(
              """
              select id, entry from audit where incident_id = ? and id >= ? and id < ?
              union all
              select id, entry from audit
              where limit_id = ? and id > ? and id < ? and incident_id is null
              order by id""",
              Trail::entry,
              incident.id,
              incident.opening,
              next,
              incident.limit,
              incident.opening,
              Math.min(next, incident.closing)));
    }
    return all;
  }

  /** Reads on until it has enough that the caller may see, so no page tells of the others. */
  private static <T> Page<T> page(
      Sql sql,
      String table,
      String timeColumn,
      String idColumn,
      Sql.Row<T> reader,
      long before,
      int size,
      Predicate<T> visible)
      throws SQLException {
    String bound =
        "select %2$s from %1$s where %2$s < ? order by %2$s desc offset %3$d rows"
            .formatted(table, timeColumn, ROWS_AT_ONCE);
    String rows =
        "select * from %1$s where %2$s < ? and %2$s >= ? order by %2$s desc, %3$s desc"
            .formatted(table, timeColumn, idColumn);
    List<T> items = new ArrayList<>();
    long oldest = before;
    for (long until = before, from; until != Nanos.NONE; until = from) {
      from =
          sql.first(bound, row -> Sql.time(row, timeColumn), timestamp(until)).orElse(Nanos.NONE);
      for (Timed<T> each :
          sql.list(
              rows,
              row -> new Timed<>(Sql.time(row, timeColumn), reader.read(row)),
              timestamp(until),
              timestamp(from))) {
        if (visible.test(each.item)) {
          if (items.size() >= size && each.time < oldest) {
            return new Page<>(items, oldest);
          }
          items.add(each.item);
          oldest = each.time;
        }
      }
    }
    return new Page<>(items, Nanos.NONE);
  }

  private static JsonNode entry(ResultSet row) throws SQLException {
    return Json.parse(row.getString("entry"));
  }

  private static OffsetDateTime time(JsonNode record) {
    return timestamp(Nanos.of(Instant.parse(required(record, "ts"))));
  }

  private static String required(JsonNode record, String field) {
    return Objects.requireNonNull(record.path(field).textValue(), field);
  }

  /** Cut short only in a stray record, which must not be too long for an index. */
  private static @Nullable String name(JsonNode record, String field) {
    String text = record.path(field).textValue();
    return text == null || text.isEmpty() ? null : StringUtils.truncate(text, 2 * SizeLimits.NAME);
  }
}
