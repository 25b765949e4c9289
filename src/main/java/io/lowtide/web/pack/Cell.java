package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.market.Nanos;
import io.lowtide.pages.Figures;
import io.lowtide.web.view.JsonTrees;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a table. A figure that is not known says so, and is never 0 or blank.
 *
 * @param text as the page shows it
 * @param number as the workbook holds it; NaN if it holds the text
 * @param format of that number, in a spreadsheet's notation; null for text that is no figure
 */
record Cell(String text, double number, @Nullable String format) {
  static final Cell BLANK = text("");

  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

  /** As opposed to text or a time. */
  boolean isFigure() {
    return format != null && !format.startsWith("yyyy");
  }

  static Cell text(@Nullable String text) {
    return new Cell(text == null ? "" : text, Double.NaN, null);
  }

  static Cell text(JsonNode record, String field) {
    return text(record.path(field).textValue());
  }

  static Cell amount(double value) {
    return figure(Figures.amount(value), value, "#,##0.00");
  }

  static Cell change(double value) {
    return figure(
        (value > 0 ? "+" : "") + Figures.amount(value), value, "+#,##0.00;-#,##0.00;0.00");
  }

  static Cell percent(double share) {
    return figure(Figures.percent(share, 1), share, "0.0%");
  }

  static Cell fixed(double value, int decimals) {
    return figure(
        Figures.fixed(value, decimals), value, decimals == 0 ? "0" : "0." + "0".repeat(decimals));
  }

  /**
   * @param measure as records name it
   */
  static Cell of(String measure, double value) {
    return Figures.isPercentage(measure) ? percent(value) : amount(value);
  }

  static Cell date(LocalDate date) {
    return figure(date.toString(), daysTo(date.atStartOfDay()), "yyyy-mm-dd");
  }

  /** Blank if the record has no such time. */
  static Cell time(JsonNode record, String field, ZoneId zone) {
    return record.hasNonNull(field) ? time(JsonTrees.time(record, field), zone) : BLANK;
  }

  static Cell time(long time, ZoneId zone) {
    LocalDateTime local = LocalDateTime.ofInstant(Nanos.toInstant(time), zone);
    return figure(Figures.time(time, zone), daysTo(local), "yyyy-mm-dd hh:mm:ss");
  }

  static Cell duration(long seconds) {
    return figure(
        String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60),
        seconds / 86_400.0,
        "[h]:mm:ss");
  }

  private static double daysTo(LocalDateTime time) {
    return Duration.between(SPREADSHEET_EPOCH, time).toSeconds() / 86_400.0;
  }

  private static Cell figure(String text, double number, String format) {
    return Double.isFinite(number)
        ? new Cell(text, number, format)
        : new Cell("unknown", Double.NaN, format);
  }
}
