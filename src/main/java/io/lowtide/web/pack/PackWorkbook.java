package io.lowtide.web.pack;

import io.lowtide.config.UserText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** The pack as a workbook. It holds numbers and text, and no formula. */
final class PackWorkbook {
  private static final int WIDEST_COLUMN = 60;

  /** A spreadsheet leaves a cell of this format as text even when someone edits it. */
  private static final String TEXT = "@";

  private PackWorkbook() {}

  static byte[] bytes(Pack pack) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "Lowtide", null)) {
      summary(book.newWorksheet("Summary"), pack);
      for (Section section : pack.sections) {
        table(book.newWorksheet(section.title()), section);
      }
      table(book.newWorksheet(pack.backtestDays.title()), pack.backtestDays);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static void summary(Worksheet sheet, Pack pack) {
    sheet.width(0, 28);
    sheet.width(1, 14);
    sheet.value(0, 0, pack.title);
    sheet.style(0, 0).bold().set();
    int row = 1;
    for (Map.Entry<String, Cell> headline : pack.headlines.entrySet()) {
      sheet.value(++row, 0, headline.getKey());
      write(sheet, row, 1, headline.getValue());
    }
    row++;
    for (String note : pack.notes) {
      sheet.value(++row, 0, UserText.printable(note));
    }
    for (Section section : pack.sections) {
      sheet.value(
          ++row,
          0,
          section.title() + ": " + (section.rows().isEmpty() ? section.none() : section.note()));
    }
  }

  private static void table(Worksheet sheet, Section section) {
    sheet.pageOrientation("landscape");
    sheet.freezePane(1, 1);
    for (int column = 0; column < section.headings().size(); column++) {
      String heading = section.headings().get(column);
      boolean figures = section.holdsFigures(column);
      sheet.value(0, column, heading);
      sheet.style(0, column).bold().horizontalAlignment(figures ? "right" : "left").set();
      int width = Math.max(heading.length(), figures ? 17 : 0);
      for (int row = 0; row < section.rows().size(); row++) {
        Cell cell = section.rows().get(row).get(column);
        write(sheet, row + 1, column, cell);
        width = Math.max(width, cell.text().length());
      }
      sheet.width(column, Math.min(width + 2, WIDEST_COLUMN));
    }
  }

  private static void write(Worksheet sheet, int row, int column, Cell cell) {
    if (!Double.isNaN(cell.number())) {
      sheet.value(row, column, cell.number());
      sheet.style(row, column).format(cell.format()).set();
    } else if (!cell.text().isEmpty()) {
      sheet.value(row, column, UserText.printable(cell.text()));
      sheet
          .style(row, column)
          .format(TEXT)
          .horizontalAlignment(cell.format() == null ? "left" : "right")
          .set();
    }
  }
}
