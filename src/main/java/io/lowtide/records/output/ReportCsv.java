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

  private final Set<String> columns = new LinkedHashSet<>(List.of("row", "portfolio", "symbol"));
  private final List<Map<String, String>> rows = new ArrayList<>();

  private ReportCsv() {}

  public static void print(Report report, String currency, Writer out) {
    try {
      print(
          new ObjectMapper().readTree(JsonRecords.record(RiskJson.report(report, currency))), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes a report's JSON apart as it goes. */
  public static void write(JsonNode json, Writer out) {
    try {
      print(json, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void print(JsonNode json, Writer out) throws IOException {
    ReportCsv csv = new ReportCsv();
    for (JsonNode portfolio : json.path("portfolios")) {
      ObjectNode figures = JsonNodeFactory.instance.objectNode().setAll((ObjectNode) portfolio);
      csv.add("portfolio", figures.remove(LISTS));
      ((ObjectNode) portfolio)
          .remove("positions")
          .forEach(position -> csv.add("position", position));
    }
    json.path("limits").forEach(limit -> csv.add("limit", limit));
    csv.moveLaterColumnsLast();
    for (JsonNode portfolio : json.path("portfolios")) {
      csv.addEach("factor", portfolio, "/byFactor");
      csv.addEach("currency", portfolio, "/byCurrency");
      csv.addEach("loss", portfolio, "/lossDistribution/worst");
    }
    CsvWriter writer =
        CsvWriter.builder().quoteStrategy(QUOTING).lineDelimiter(LineDelimiter.PLATFORM).build(out);
    writer.writeRecord(csv.columns.stream().map(ReportCsv::text).toList());
    for (Map<String, String> row : csv.rows) {
      writer.writeRecord(csv.columns.stream().map(row::get).toList());
    }
    writer.flush();
  }

  /** The columns of the first release keep their places. Its last measure was the contribution. */
  private void moveLaterColumnsLast() {
    List<String> later = columns.stream().filter(ReportCsv::isLater).toList();
    later.forEach(columns::remove);
    columns.addAll(later);
  }

  private static boolean isLater(String column) {
    return column.matches("assetLadder\\..*|type|side|slice|bound")
        || Measure.named(column).filter(it -> it.compareTo(Measure.CONTRIBUTION) > 0).isPresent();
  }

  private void addEach(String kind, JsonNode portfolio, String list) {
    for (JsonNode entry : portfolio.at(list)) {
      add(kind, ((ObjectNode) entry).set("portfolio", portfolio.get("portfolio")));
    }
  }

  private void add(String kind, JsonNode record) {
    Map<String, String> row = new LinkedHashMap<>(Map.of("row", kind));
    flatten("", record, row);
    row.remove("schemaVersion");
    columns.addAll(row.keySet());
    rows.add(row);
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
