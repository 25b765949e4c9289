package io.lowtide.history;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows are replaced whole. A row has a value for each column, and then for each
 * figure.
 *
 * @param keys how many of the first columns are its primary key
 * @param figures by their fields in the risk records
 */
record Table(String name, int keys, List<String> columns, List<String> figures) {
  Table(String name, int keys, String columns, List<String> figures) {
    this(name, keys, List.of(columns.split(" ")), figures);
  }

  /** {@code grossExposure} is in {@code gross_exposure}. */
  static String columnOf(String field) {
    return field.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
  }

  List<@Nullable Object> row(ToDoubleFunction<String> figure, @Nullable Object... values) {
    List<@Nullable Object> row = new ArrayList<>(columns.size() + figures.size());
    Collections.addAll(row, values);
    figures.forEach(field -> row.add(figure.applyAsDouble(field)));
    return row;
  }

  /** Of rows with one key, the last stands. */
  void replace(Sql sql, Collection<List<@Nullable Object>> rows) throws SQLException {
    Map<List<@Nullable Object>, List<@Nullable Object>> last = new LinkedHashMap<>();
    rows.forEach(row -> last.put(row.subList(0, keys), row));
    String sameKey =
        columns.stream().limit(keys).map(key -> key + " = ?").collect(Collectors.joining(" and "));
    sql.batch("delete from " + name + " where " + sameKey, last.keySet());
    insert(sql, last.values());
  }

  void insert(Sql sql, Collection<List<@Nullable Object>> rows) throws SQLException {
    List<String> all =
        Stream.concat(columns.stream(), figures.stream().map(Table::columnOf)).toList();
    sql.batch(
        "insert into %s (%s) values (%s)"
            .formatted(name, String.join(", ", all), "?" + ", ?".repeat(all.size() - 1)),
        rows);
  }
}
