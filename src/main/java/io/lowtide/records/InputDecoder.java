package io.lowtide.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lowtide.config.Config;
import io.lowtide.risk.CorrelationRow;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a record of an input topic into checked values. One instance serves one thread. */
public final class InputDecoder {
  private static final ObjectMapper JSON = new ObjectMapper();
  private final InputRules rules;

  public InputDecoder(Config config) {
    rules = new InputRules(config);
  }

  /** Gives all of a record's values to {@code out}, or none. */
  public void decode(
      Kind kind,
      byte @Nullable [] key,
      byte @Nullable [] value,
      long recordTimestampMillis,
      long wallClockNanos,
      Consumer<Object> out)
      throws BadRecordException {
    JsonNode json;
    try {
      json = value == null ? null : JSON.readTree(value);
    } catch (IOException e) {
      throw new BadRecordException("not JSON");
    }
    if (json == null || !json.isObject()) {
      throw new BadRecordException("not a JSON object");
    }
    if (kind == Kind.CORRELATIONS) {
      Map<String, Double> row = new LinkedHashMap<>();
      json.path("correlations")
          .properties()
          .forEach(e -> row.put(e.getKey(), e.getValue().asDouble()));
      out.accept(
          new CorrelationRow(json.path("matrix").asText(), json.path("symbol").asText(), row));
      return;
    }
    Object input = rules.read(kind, new JsonFields(json));
    if (InputRules.isAhead(input, wallClockNanos)) {
      throw new BadRecordException("dated over an hour ahead of the clock");
    }
    out.accept(input);
  }

  /** Whether quotes and trades come in their usual form, with no feed mapping. */
  public boolean readsPlainTicks() {
    return true;
  }

  /** The symbol that an alias stands for; any other symbol as it is. */
  public String canonical(String symbol) {
    return symbol;
  }
}
