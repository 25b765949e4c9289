package io.lowtide.history;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.config.Config;
import io.lowtide.config.UserText;
import io.lowtide.engine.OperatingException;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.Output;
import io.lowtide.storage.history.HistoryRecord;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes records, and the offset that follows them, in one transaction. For one thread. */
public final class HistoryWriter {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryWriter.class);

  /** The last is read once, for the chart points of a release that had no history. */
  public static final List<Output> OUTPUTS =
      List.of(Output.AUDIT, Output.HISTORY, Output.DESK_VIEW);

  private static final String SAME_PART =
      " where topic = ? and topic_id = ? and topic_partition = ?";

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Published(String key, byte[] value) {}

  private final Database database;
  private final Config config;
  private long strays;

  HistoryWriter(Database database, Config config) {
    this.database = database;
    this.config = config;
  }

  /** Makes or upgrades the tables. Call it again if it fails. */
  public void open() {
    database.open();
  }

  /** 0 for a topic that it has not seen. */
  public long nextOffset(TopicPart part) {
    return database.transact(
        sql -> {
          String query = "select next_offset from topic_offsets" + SAME_PART;
          return sql.first(
                  query, row -> row.getLong(1), part.topic(), part.topicId(), part.partition())
              .orElse(0L);
        });
  }

  /** Returns false, and writes nothing, if the stored offset is no longer {@code from}. */
  public boolean write(TopicPart part, long from, long next, List<Published> records) {
    database.requireRoom();
    if (part.output() == Output.HISTORY
        && records.stream().anyMatch(record -> HistoryRecord.isOfLaterRelease(record.value))) {
      throw new OperatingException(
          part.topic() + " has records of a later release, which an instance of it must store",
          null);
    }
    return database.transact(
        sql -> {
          if (!advance(sql, part, from, next)) {
            return false;
          }
          FigureWriter figures = new FigureWriter(sql);
          StoredTimeWriter times = new StoredTimeWriter(sql, figures, config.settings());
          for (Published record : records) {
            try {
              switch (part.output()) {
                case AUDIT -> Trail.add(sql, part.topicId(), record.value);
                case DESK_VIEW -> addChartPoint(record, figures);
                default -> add(HistoryRecord.decode(record.value), figures, times);
              }
            } catch (RuntimeException stray) {
              skipped(part, stray);
            }
          }
          figures.flush();
          return true;
        });
  }

  /** This comes first, and its row's lock makes any other instance wait and then find it moved. */
  private static boolean advance(Sql sql, TopicPart part, long from, long next)
      throws SQLException {
    Object[] key = {part.topic(), part.topicId(), part.partition()};
    if (from == 0
        && sql.first("select 1 from topic_offsets" + SAME_PART, row -> 1, key).isEmpty()) {
      try {
        sql.update("insert into topic_offsets values (?, ?, ?, 0)", key);
      } catch (SQLException failure) {
        if ("23505".equals(failure.getSQLState())) { // A duplicate key: another was first.
          sql.connection().rollback();
          return false;
        }
        throw failure;
      }
    }
    String move = "update topic_offsets set next_offset = ?" + SAME_PART + " and next_offset = ?";
    return sql.update(move, next, part.topic(), part.topicId(), part.partition(), from) == 1;
  }

  private static void add(HistoryRecord record, FigureWriter figures, StoredTimeWriter times)
      throws SQLException {
    if (record instanceof HistoryRecord.Minute minute) {
      figures.add(minute);
    } else if (record instanceof HistoryRecord.LimitMinute limits) {
      figures.add(limits);
    } else if (record instanceof HistoryRecord.Shared shared) {
      times.add(shared);
    } else if (record instanceof HistoryRecord.Part part) {
      times.add(part);
    } else {
      times.add((HistoryRecord.StoredTime) record);
    }
  }

  private void addChartPoint(Published record, FigureWriter figures) throws SQLException {
    if (record.key.startsWith("point|")) {
      JsonNode point = Json.parse(record.value).path("value");
      long time = point.required("time").longValue();
      double oamlr = point.path("oamlr").asDouble(Double.NaN);
      figures.addIfAbsent(
          new HistoryRecord.Minute(
              Objects.requireNonNull(point.path("portfolio").textValue()),
              Nanos.minuteOf(time) * Nanos.MINUTE,
              time,
              config.settings().session().dateOf(time),
              Double.isNaN(oamlr) || point.path("inDoubt").asBoolean(),
              List.of(),
              Map.of("oamlr", oamlr, "var", point.path("var").asDouble(Double.NaN)),
              point.path("threshold").asDouble(Double.NaN),
              0,
              null));
    }
  }

  /** Logs the 1st, 2nd, 4th, 8th and so on. */
  private void skipped(TopicPart part, RuntimeException cause) {
    if (Long.bitCount(++strays) == 1) {
      LOG.warn(
          "History skipped a record on {} that Lowtide did not write ({} so far): {}",
          part.topic(),
          strays,
          UserText.printable(cause.toString()));
    }
  }

  public void dropOld(Instant now) {
    new Retention(database, config.history()).apply(now);
  }
}
