package io.lowtide.web.pack;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * One table of the pack, and one sheet of its workbook.
 *
 * @param none stands in place of a table with no rows
 */
record Section(
    String title, String note, String none, List<String> headings, List<List<Cell>> rows) {
  /** Builds a section from rows of one type, with each heading beside the rule for its cells. */
  static final class Columns<R> {
    private final List<String> headings = new ArrayList<>();
    private final List<Function<R, Cell>> cells = new ArrayList<>();

    Columns<R> add(String heading, Function<R, Cell> cell) {
      headings.add(heading);
      cells.add(cell);
      return this;
    }

    Section of(String title, String note, String none, List<R> rows) {
      return new Section(
          title,
          note,
          none,
          headings,
          rows.stream().map(row -> cells.stream().map(cell -> cell.apply(row)).toList()).toList());
    }
  }

  boolean holdsFigures(int column) {
    return rows.stream().anyMatch(row -> row.get(column).isFigure());
  }
}
