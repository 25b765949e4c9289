package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.lowtide.config.UserText;
import io.lowtide.limits.Limit;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.web.view.JsonTrees;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Limit records as a CSV file, in the columns of a data set's {@code limits.csv}.
 *
 * @param ignored the columns that are no field of a limit
 */
public record LimitCsv(List<Row> rows, List<Problem> problems, List<String> ignored) {
  record Row(long line, Limit limit) {}

  record Problem(long line, String reason) {}

  public static final List<String> COLUMNS =
      List.of(
          "id",
          "portfolio",
          "measure",
          "threshold",
          "thresholdUnit",
          "bound",
          "where",
          "per",
          "sumAbove",
          "symbol",
          "warnAt",
          "validFrom",
          "validTo");

  private static final List<String> REQUIRED = COLUMNS.subList(0, 4);

  /** A zero-width space. It keeps a cell text in a spreadsheet, and Lowtide's readers drop it. */
  private static final String KEEP_TEXT = "\u200b";

  private static final String BYTE_ORDER_MARK = "\ufeff";
  private static final String PADDING = " \t\u00a0" + KEEP_TEXT + BYTE_ORDER_MARK;

  /** What a spreadsheet could take for a formula, a number, a date or a truth value. */
  private static final Pattern NOT_PLAIN =
      Pattern.compile(
          "(?is)[^\\p{L}*].*|true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\p{L}*[-/ ]?\\d+");

  /** The ="0700" that exports write, and that readers take off. */
  private static final Pattern GUARDED = Pattern.compile("=\"(.*)\"");

  static String write(List<Limit> records) {
    StringWriter text = new StringWriter().append(BYTE_ORDER_MARK);
    // Some spreadsheets also split a row at a semicolon.
    try (CsvWriter csv = CsvWriter.builder().quoteStrategy(QuoteStrategies.NON_EMPTY).build(text)) {
      csv.writeRecord(COLUMNS);
      for (Limit limit : records) {
        JsonNode record = LimitRoutes.record(limit);
        csv.writeRecord(COLUMNS.stream().map(column -> cell(column, record.path(column))).toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static String cell(String column, JsonNode value) {
    if (value.isNumber()) {
      return value.decimalValue().stripTrailingZeros().toPlainString();
    }
    String text = value.asText();
    if (column.startsWith("valid") || !NOT_PLAIN.matcher(text).matches()) {
      return text;
    }
    return KEEP_TEXT + (GUARDED.matcher(text).matches() ? "=\"" + text + '"' : text);
  }

  static LimitCsv read(String text, InputDecoder decoder) {
    LimitCsv file = new LimitCsv(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    String first = text.strip().lines().findFirst().orElse("");
    char separator =
        Stream.of(',', ';', '\t')
            .max(Comparator.comparingInt(each -> StringUtils.countMatches(first, each)))
            .orElseThrow();
    List<String> header = List.of();
    Map<Limit, Long> lines = new HashMap<>();
    long line = 0;
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(StringUtils.stripStart(text, BYTE_ORDER_MARK))) {
      for (CsvRecord record : csv) {
        line = record.getStartingLineNumber();
        List<String> cells = record.getFields().stream().map(LimitCsv::clean).toList();
        if (cells.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (!header.isEmpty()) {
          file.add(line, header, cells, decoder, lines);
          continue;
        }
        header = file.header(line, cells);
        if (!file.problems.isEmpty()) {
          break;
        }
      }
    } catch (CsvParseException | IOException unreadable) {
      file.problems.add(new Problem(line + 1, "is not CSV; a quotation mark may be out of place"));
    }
    if (file.rows.isEmpty() && file.problems.isEmpty()) {
      file.problems.add(new Problem(1, "the file holds no limit"));
    }
    return file;
  }

  private static String clean(String cell) {
    String text = StringUtils.strip(cell, PADDING);
    return GUARDED.matcher(text).matches() ? text.substring(2, text.length() - 1) : text;
  }

  /** Each column's field, or an empty name if it has none. */
  private List<String> header(long line, List<String> cells) {
    List<String> fields = new ArrayList<>();
    for (String cell : cells) {
      String field =
          Stream.concat(COLUMNS.stream(), Stream.of("removed"))
              .filter(cell.replaceAll("[-_ ]", "")::equalsIgnoreCase)
              .findFirst()
              .orElse("");
      if (field.isEmpty() && !cell.isEmpty()) {
        ignored.add(cell);
      } else if (!field.isEmpty() && fields.contains(field)) {
        problems.add(new Problem(line, "the column " + field + " comes twice"));
      }
      fields.add(field);
    }
    REQUIRED.stream()
        .filter(field -> !fields.contains(field))
        .forEach(field -> problems.add(new Problem(line, "the column " + field + " is missing")));
    return fields;
  }

  /**
   * @param lines of the rows so far, by id and validity
   */
  private void add(
      long line,
      List<String> header,
      List<String> cells,
      InputDecoder decoder,
      Map<Limit, Long> lines) {
    try {
      if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw new BadRecordException("it has more cells than the header");
      }
      ObjectNode record = JsonTrees.object();
      for (int i = 0; i < Math.min(header.size(), cells.size()); i++) {
        record.put(header.get(i), cells.get(i));
      }
      Limit limit = decoder.decodeLimit(JsonTrees.bytes(record));
      Long earlier = lines.putIfAbsent(limit.removal(), line);
      if (earlier != null) {
        throw new BadRecordException(
            "id "
                + UserText.quote(limit.id())
                + " is on line "
                + earlier
                + " too, for the same time");
      }
      rows.add(new Row(line, limit));
    } catch (BadRecordException bad) {
      problems.add(new Problem(line, bad.reason()));
    }
  }
}
