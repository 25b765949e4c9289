package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.measures.Measure;
import io.lowtide.pages.Figures;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.ZoneId;
import java.util.Locale;

/** A limit in words, from its record, its status or its incident. */
final class LimitText {
  private LimitText() {}

  static String name(String id, JsonNode of) {
    return id + part(of, "slice", " (%s)");
  }

  static String measure(JsonNode of) {
    String field = of.path("measure").asText();
    return Measure.named(field).map(Measure::label).orElse(field)
        + part(of, "symbol", " of %s")
        + part(of, "per", " per %s")
        + part(of, "sumAbove", " above %s, summed")
        + part(of, "where", " where %s");
  }

  static String bound(JsonNode of) {
    return switch (of.path("bound").asText()) {
      case "lower" -> "at least";
      case "absolute" -> "within ±";
      default -> "at most";
    };
  }

  /** All of a limit's record but its id; empty if there is no record. */
  static String record(JsonNode record, ZoneId zone) {
    if (!record.hasNonNull("threshold")) {
      return "";
    }
    String threshold =
        new DecimalFormat("#,##0.########", DecimalFormatSymbols.getInstance(Locale.ROOT))
            .format(record.get("threshold").asDouble());
    return (record.path("raise").asBoolean() ? "Raise: " : "")
        + "%s on %s %s %s"
            .formatted(measure(record), record.path("portfolio").asText(), bound(record), threshold)
        + switch (record.path("thresholdUnit").asText()) {
          case "percentOfGross" -> "% of gross";
          case "percentOfNav" -> "% of NAV";
          default -> "";
        }
        + (record.hasNonNull("warnAt")
            ? ", warning at " + Figures.percentMark(record.get("warnAt").asDouble())
            : "")
        + (record.hasNonNull("validFrom")
            ? ", from " + Cell.time(record, "validFrom", zone).text()
            : "")
        + (record.hasNonNull("validTo")
            ? ", until " + Cell.time(record, "validTo", zone).text()
            : "");
  }

  private static String part(JsonNode of, String field, String form) {
    return of.hasNonNull(field) ? form.formatted(of.get(field).asText()) : "";
  }
}
