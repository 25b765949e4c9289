package io.lowtide.history;

import io.lowtide.market.Nanos;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Statements in one transaction. Every value is a parameter, and NaN is stored as null. */
record Sql(Connection connection) {
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  <T> List<T> list(String query, Row<T> reader, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      bind(statement, Arrays.asList(values));
      List<T> found = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          found.add(reader.read(rows));
        }
      }
      return found;
    }
  }

  <T> Optional<T> first(String query, Row<T> reader, @Nullable Object... values)
      throws SQLException {
    return list(query + " fetch first row only", reader, values).stream().findFirst();
  }

  /** Returns how many rows it changed. */
  int update(String change, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(change)) {
      bind(statement, Arrays.asList(values));
      return statement.executeUpdate();
    }
  }

  /** Runs a change once for each list of values. */
  void batch(String change, Collection<? extends List<? extends @Nullable Object>> rows)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(change)) {
      for (List<? extends @Nullable Object> values : rows) {
        bind(statement, values);
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  private static void bind(PreparedStatement statement, List<? extends @Nullable Object> values)
      throws SQLException {
    int at = 0;
    for (Object value : values) {
      if (value instanceof Double number && !Double.isFinite(number)) {
        statement.setObject(++at, null);
      } else if (value instanceof String text) {
        // PostgreSQL's text cannot hold this one character.
        statement.setString(++at, text.replace('\0', '\ufffd'));
      } else {
        statement.setObject(++at, value);
      }
    }
  }

  /** To the microsecond, which is all that PostgreSQL keeps. */
  static OffsetDateTime timestamp(long time) {
    return timestamp(Nanos.toInstant(time));
  }

  static OffsetDateTime timestamp(Instant time) {
    return time.truncatedTo(ChronoUnit.MICROS).atOffset(ZoneOffset.UTC);
  }

  static long time(ResultSet row, String column) throws SQLException {
    return Nanos.of(row.getObject(column, OffsetDateTime.class).toInstant());
  }

  /** NaN for null. */
  static double number(ResultSet row, String column) throws SQLException {
    double value = row.getDouble(column);
    return row.wasNull() ? Double.NaN : value;
  }
}
