package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.records.JsonRecords;
import io.lowtide.records.Output;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The last record of each key on the risk topics, kept as it was published. It follows the topics
 * and not the engine's state, so any instance can answer for every portfolio.
 */
public final class RiskView {
  private final NavigableMap<String, byte[]> portfolios = new ConcurrentSkipListMap<>();

  /** Keyed {@code portfolio|name}, as on their topics. No portfolio's name holds a bar. */
  private final NavigableMap<String, byte[]> positions = new ConcurrentSkipListMap<>();

  private final NavigableMap<String, byte[]> limits = new ConcurrentSkipListMap<>();

  /**
   * @param value null for a tombstone
   */
  public void accept(Output output, String key, byte @Nullable [] value) {
    Map<String, byte[]> records =
        switch (output) {
          case PORTFOLIO_RISK -> portfolios;
          case POSITION_RISK -> positions;
          case LIMIT_STATUS -> limits;
          default -> null;
        };
    if (records != null && value != null) {
      records.put(key, value);
    } else if (records != null) {
      records.remove(key);
    }
  }

  public boolean knows(String portfolio) {
    return portfolios.containsKey(portfolio) || !of(portfolio, limits).isEmpty();
  }

  /**
   * The same JSON as {@code report} gives.
   *
   * @param only a portfolio's name, or null for all
   */
  public byte[] report(@Nullable String only) {
    return JsonRecords.record(
        json -> {
          json.writeArrayFieldStart("portfolios");
          for (Map.Entry<String, byte[]> portfolio :
              (only == null ? portfolios : portfolios.subMap(only, true, only, true)).entrySet()) {
            byte[] record = portfolio.getValue();
            json.writeRawValue(new String(record, 0, record.length - 1, UTF_8));
            json.writeRaw(
                ",\"positions\":[" + joined(of(portfolio.getKey(), positions).values()) + "]}");
          }
          json.writeEndArray();
          json.writeFieldName("limits");
          json.writeRawValue("[" + joined(byId(only == null ? limits : of(only, limits))) + "]");
        });
  }

  private static Map<String, byte[]> of(String portfolio, NavigableMap<String, byte[]> records) {
    return records.subMap(portfolio + '|', portfolio + (char) ('|' + 1));
  }

  private static List<byte[]> byId(Map<String, byte[]> limits) {
    return limits.entrySet().stream()
        .sorted(
            Comparator.comparing(entry -> entry.getKey().substring(entry.getKey().indexOf('|'))))
        .map(Map.Entry::getValue)
        .toList();
  }

  private static String joined(Collection<byte[]> records) {
    return records.stream()
        .map(record -> new String(record, UTF_8))
        .collect(Collectors.joining(","));
  }
}
