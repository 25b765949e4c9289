package io.lowtide.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.records.JsonRecords;
import io.lowtide.records.Output;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last record of each key on the risk topics, kept as it was published. */
public final class RiskView {
  private final NavigableMap<String, byte[]> portfolios = new ConcurrentSkipListMap<>();

  /** Keyed {@code portfolio|name}, as on their topics. No portfolio's name holds a bar. */
  private final NavigableMap<String, byte[]> positions = new ConcurrentSkipListMap<>();

  private final NavigableMap<String, byte[]> limits = new ConcurrentSkipListMap<>();
  private final BooleanSupplier engineIsLive;

  public RiskView() {
    this(() -> true);
  }

  RiskView(BooleanSupplier engineIsLive) {
    this.engineIsLive = engineIsLive;
  }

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

  public Set<String> names() {
    return Collections.unmodifiableSet(portfolios.keySet());
  }

  public @Nullable ObjectNode portfolio(String name) {
    byte[] record = portfolios.get(name);
    return record == null ? null : Trees.parse(record);
  }

  /** By name. */
  public List<ObjectNode> portfolios() {
    return portfolios.values().stream().map(Trees::parse).toList();
  }

  /** By symbol. */
  public Map<String, Double> quantities(String portfolio) {
    Map<String, Double> quantities = new TreeMap<>();
    for (byte[] record : of(portfolio, positions).values()) {
      JsonNode position = Trees.parse(record);
      quantities.put(position.path("symbol").asText(), Trees.number(position, "quantity"));
    }
    return quantities;
  }

  /** A symbol's position in each portfolio that has one. */
  public List<ObjectNode> positionsIn(String symbol) {
    return names().stream()
        .map(name -> positions.get(name + '|' + symbol))
        .filter(Objects::nonNull)
        .map(Trees::parse)
        .toList();
  }

  /**
   * In the order of a report. While the engine is silent no limit is {@code OK} or {@code WARNING}.
   *
   * @param only a portfolio's name, or null for all
   */
  public List<ObjectNode> limits(@Nullable String only) {
    boolean live = engineIsLive.getAsBoolean();
    return (only == null ? limits : of(only, limits))
        .values().stream()
            .map(Trees::parse)
            .map(
                status ->
                    live || status.path("state").asText().equals("BREACH")
                        ? status
                        : status.put("state", "UNKNOWN"))
            .sorted(
                Comparator.comparing((JsonNode status) -> status.path("limit").asText())
                    .thenComparing(status -> status.path("portfolio").asText()))
            .toList();
  }

  @Nullable ObjectNode limit(String portfolio, String id) {
    byte[] record = limits.get(portfolio + '|' + id);
    return record == null ? null : Trees.parse(record);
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
                ",\"positions\":["
                    + joined(of(portfolio.getKey(), positions).values().stream())
                    + "]}");
          }
          json.writeEndArray();
          json.writeFieldName("limits");
          json.writeRawValue("[" + joined(limits(only).stream().map(Trees::bytes)) + "]");
        });
  }

  private static Map<String, byte[]> of(String portfolio, NavigableMap<String, byte[]> records) {
    return records.subMap(portfolio + '|', portfolio + (char) ('|' + 1));
  }

  private static String joined(Stream<byte[]> records) {
    return records.map(record -> new String(record, UTF_8)).collect(Collectors.joining(","));
  }
}
