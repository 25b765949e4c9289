package io.lowtide.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.records.output.DoubtJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.ReportCsv;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A report, live or stored, whose portfolios are put together one at a time as it is written. All
 * at once they may not fit in the heap.
 *
 * @param head the fields that come before the portfolios
 * @param portfolios the JSON of each, with its positions
 * @param limits the JSON of each status
 */
public record ServedReport(
    JsonNode head, List<Supplier<String>> portfolios, List<String> limits, List<OpenDoubt> doubts)
    implements JsonRecords.Body {

  @Override
  public void write(JsonGenerator json) throws IOException {
    for (Map.Entry<String, JsonNode> field : head.properties()) {
      json.writeFieldName(field.getKey());
      json.writeRawValue(field.getValue().toString());
    }
    json.writeArrayFieldStart("portfolios");
    for (Supplier<String> portfolio : portfolios) {
      json.writeRawValue(portfolio.get());
    }
    json.writeEndArray();
    json.writeArrayFieldStart("limits");
    for (String limit : limits) {
      json.writeRawValue(limit);
    }
    json.writeEndArray();
    DoubtJson.list(json, doubts);
  }

  public void writeCsv(Writer out) throws IOException {
    ReportCsv.write(
        trees(() -> portfolios.stream().map(Supplier::get)), trees(limits::stream), out);
  }

  private static Iterable<JsonNode> trees(Supplier<Stream<String>> texts) {
    return () ->
        texts.get().<JsonNode>map(text -> JsonTrees.parse(text.getBytes(UTF_8))).iterator();
  }
}
