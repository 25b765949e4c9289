package io.lowtide.bench.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Report;
import io.lowtide.bench.harness.Waits;
import io.lowtide.engine.OperatingException;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.RiskJson;
import io.lowtide.web.view.JsonTrees;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compares a contender's figures with the report's, so that a fast wrong answer fails. */
public final class ExpectedFigures {

  private static final double TOLERANCE = 1e-6;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private ExpectedFigures() {}

  /** What {@code report} gives. */
  static JsonNode of(DataSet data) {
    Report report = Report.of(data, Settings.DEFAULTS, Nanos.NEVER, Nanos.NONE);
    return JsonTrees.parse(
        JsonRecords.record(RiskJson.report(report, Settings.DEFAULTS.currency())));
  }

  /** Waits for figures that are still being published. */
  static void eventually(String contender, JsonNode expected, Supplier<JsonNode> actual) {
    Instant deadline = Instant.now().plus(PATIENCE);
    for (String wrong = difference(expected, actual.get());
        wrong != null;
        wrong = difference(expected, actual.get())) {
      if (Instant.now().isAfter(deadline)) {
        throw new OperatingException(contender + " disagrees with the report at " + wrong, null);
      }
      Waits.sleep(Duration.ofSeconds(1));
    }
  }

  /** The first field of {@code expected} that differs; null if none does. */
  public static @Nullable String difference(JsonNode expected, JsonNode actual) {
    if (expected.isArray() && expected.size() == actual.size()) {
      for (int i = 0; i < expected.size(); i++) {
        String wrong = difference(expected.get(i), actual.path(i));
        if (wrong != null) {
          return "/" + i + wrong;
        }
      }
      return null;
    }
    if (expected.isObject()) {
      for (Map.Entry<String, JsonNode> field : expected.properties()) {
        String wrong = difference(field.getValue(), actual.path(field.getKey()));
        if (wrong != null) {
          return "/" + field.getKey() + wrong;
        }
      }
      return null;
    }
    boolean agree =
        (expected.isNumber() && actual.isNumber())
            ? Math.abs(expected.asDouble() - actual.asDouble())
                <= TOLERANCE * Math.abs(expected.asDouble())
            : expected.equals(actual);
    return agree ? null : ": " + brief(actual) + " in place of " + brief(expected);
  }

  private static String brief(JsonNode value) {
    String text = value.toString();
    return value.isContainerNode() && text.length() > 200 ? value.size() + " items" : text;
  }
}
