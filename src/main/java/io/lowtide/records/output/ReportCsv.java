package io.lowtide.records.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import io.lowtide.analysis.Report;
import io.lowtide.measures.Measure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A report as one CSV table with a row for each portfolio, position and limit, and then for each
 * portfolio's factors, currencies and worst dates. Its columns are the JSON records' fields, with
 * nested names joined by dots; an empty cell is unknown or does not apply.
 */
public final class ReportCsv {
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@]");

  private static final List<String> LISTS =
      List.of("positions", "byFactor", "byCurrency", "lossDistribution");

  /** Some spreadsheets also split a row at a semicolon or a tab. */
  private static final QuoteStrategy QUOTING =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int column, String value) {
          return value.chars().anyMatch(c -> c == ';' || c < ' ');
        }
      };

  private ReportCsv() {}

  public static void print(Report report, String currency, Writer out) {
    try {
      JsonNode json =
          new ObjectMapper().readTree(JsonRecords.record(RiskJson.report(report, currency)));
      write(json.path("portfolios"), json.path("limits"), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Goes through the records twice, for the columns and then for the rows, and keeps no position.
   *
   * @param portfolios each with its positions
   */
  public static void write(Iterable<JsonNode> portfolios, Iterable<JsonNode> limits, Writer out)
      throws IOException {
    Set<String> columns = new LinkedHashSet<>(List.of("row", "portfolio", "symbol"));
    List<Map<String, String>> details =
        forEachMainRow(portfolios, limits, row -> columns.addAll(row.keySet()));
    moveLaterColumnsLast(columns);
    details.forEach(row -> columns.addAll(row.keySet()));

    CsvWriter writer =
        CsvWriter.builder().quoteStrategy(QUOTING).lineDelimiter(LineDelimiter.PLATFORM).build(out);
    writer.writeRecord(columns.stream().map(ReportCsv::text).toList());
    Consumer<Map<String, String>> print =
        row -> writer.writeRecord(columns.stream().map(row::get).toList());
    forEachMainRow(portfolios, limits, print).forEach(print);
    writer.flush();
  }

  /** Returns the rows that come after them: of factors, currencies and worst dates. */
  private static List<Map<String, String>> forEachMainRow(
      Iterable<JsonNode> portfolios,
      Iterable<JsonNode> limits,
      Consumer<Map<String, String>> action) {
    List<Map<String, String>> details = new ArrayList<>();
    for (JsonNode portfolio : portfolios) {
      ObjectNode figures = JsonNodeFactory.instance.objectNode().setAll((ObjectNode) portfolio);
      action.accept(row("portfolio", figures.remove(LISTS)));
      portfolio.path("positions").forEach(position -> action.accept(row("position", position)));
      details.addAll(rows("factor", portfolio, "/byFactor"));
      details.addAll(rows("currency", portfolio, "/byCurrency"));
      details.addAll(rows("loss", portfolio, "/lossDistribution/worst"));
    }
    limits.forEach(limit -> action.accept(row("limit", limit)));
    return details;
  }

  /** The columns of the first release keep their places. Its last measure was the contribution. */
  private static void moveLaterColumnsLast(Set<String> columns) {
    List<String> later = columns.stream().filter(ReportCsv::isLater).toList();
    later.forEach(columns::remove);
    columns.addAll(later);
  }

  private static boolean isLater(String column) {
    return column.matches("assetLadder\\..*|type|side|slice|bound")
        || Measure.named(column).filter(it -> it.compareTo(Measure.CONTRIBUTION) > 0).isPresent();
  }

  private static List<Map<String, String>> rows(String kind, JsonNode portfolio, String list) {
    return portfolio
        .at(list)
        .valueStream()
        .map(entry -> row(kind, ((ObjectNode) entry).set("portfolio", portfolio.get("portfolio"))))
        .toList();
  }

  private static Map<String, String> row(String kind, JsonNode record) {
    Map<String, String> row = new LinkedHashMap<>(Map.of("row", kind));
    flatten("", record, row);
    row.remove("schemaVersion");
    return row;
  }

  private static void flatten(String name, JsonNode value, Map<String, String> row) {
    String prefix = name.isEmpty() ? "" : name + ".";
    if (value.isObject()) {
      value.properties().forEach(field -> flatten(prefix + field.getKey(), field.getValue(), row));
    } else if (name.equals("flags")) {
      row.put(name, value.valueStream().map(JsonNode::asText).collect(Collectors.joining(" ")));
    } else if (value.isArray()) {
      for (int i = 0; i < value.size(); i++) {
        flatten(prefix + i, value.get(i), row);
      }
    } else if (value.isNumber()) {
      row.put(name, value.decimalValue().stripTrailingZeros().toPlainString());
    } else if (!value.isNull()) {
      row.put(name, text(value.asText()));
    } else if (!name.contains(".")) {
      row.put(name, "");
    }
  }

  /** A leading apostrophe keeps a spreadsheet from running a name as a formula. */
  private static String text(String value) {
    return FORMULA.matcher(value).find() ? "'" + value : value;
  }
}
