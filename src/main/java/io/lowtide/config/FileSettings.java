package io.lowtide.config;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code files:}, each also a flag: what a file cannot say for itself. What a file
 * does show of its numbers, dates and encoding wins, so files of different origin can be mixed.
 *
 * @param decimal "." or ","
 * @param header the column names of a file that has none
 * @param columns the column of a field, by its label; "none" to leave the field unread
 * @param timeZone of times written without an offset
 * @param book the portfolio of rows that name none
 * @param asOf the time of positions that have none
 * @param exclude symbols to leave out of positions and fills, or "options" or "bonds"
 */
public record FileSettings(
    @Nullable String decimal,
    @Nullable DateOrder dateOrder,
    @Nullable String encoding,
    List<String> header,
    Map<String, String> columns,
    @Nullable String timeZone,
    @Nullable String book,
    @Nullable String asOf,
    List<String> exclude) {

  /** The order of day, month and year in a date such as 03/04/24. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  public static final FileSettings DEFAULTS =
      new FileSettings(null, null, null, List.of(), Map.of(), null, null, null, List.of());

  public FileSettings {
    if (decimal != null && !decimal.equals(".") && !decimal.equals(",")) {
      throw new IllegalArgumentException("decimal must be . or ,");
    }
    if (encoding != null && !(encoding.matches("\\w[\\w.:+-]*") && Charset.isSupported(encoding))) {
      throw new IllegalArgumentException(
          "encoding " + encoding + " is not known; examples are windows-1251, Shift_JIS and GBK");
    }
    columns.keySet().forEach(Field::named);
    if (timeZone != null) {
      SessionKeys.zone(timeZone);
    }
  }
}
