package io.lowtide.files;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cells of one row of a table, without surrounding space. */
final class Row {
  private final long line;
  private final String[] cells;
  private final BitSet numeric;
  private final @Nullable String skipReason;
  private final boolean spansLines;

  private static final BitSet NO_CELLS = new BitSet();

  private Row(
      long line, String[] cells, BitSet numeric, @Nullable String skipReason, boolean spansLines) {
    this.line = line;
    this.cells = cells;
    this.numeric = numeric;
    this.skipReason = skipReason;
    this.spansLines = spansLines;
  }

  static Row ofText(long line, String[] cells, boolean spansLines) {
    return new Row(line, cells, NO_CELLS, null, spansLines);
  }

  /** {@code numeric} marks the cells that the file's format itself says are numbers. */
  static Row of(long line, List<String> cells, BitSet numeric) {
    return new Row(line, cells.toArray(String[]::new), numeric, null, false);
  }

  static Row of(long line, List<String> cells) {
    return of(line, cells, NO_CELLS);
  }

  /** Some of the cells, in a new order; -1 gives an empty cell. */
  Row select(int[] columns) {
    BitSet kept = new BitSet();
    String[] picked = new String[columns.length];
    for (int i = 0; i < columns.length; i++) {
      picked[i] = cell(columns[i]);
      kept.set(i, isNumeric(columns[i]));
    }
    return new Row(line, picked, kept, null, spansLines);
  }

  Row with(int column, String cell) {
    String[] changed = cells.clone();
    changed[column] = cell;
    return new Row(line, changed, numeric, skipReason, spansLines);
  }

  Row skipped(String reason) {
    return new Row(line, cells, numeric, reason, spansLines);
  }

  long line() {
    return line;
  }

  int width() {
    return cells.length;
  }

  /** Empty if there is no such column. */
  String cell(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  List<String> cells() {
    return Arrays.asList(cells);
  }

  List<String> filled() {
    return Stream.of(cells).filter(cell -> !cell.isEmpty()).toList();
  }

  /** The width without empty cells at the end; 0 for a blank row. */
  int filledWidth() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  boolean isNumeric(int column) {
    return column >= 0 && numeric.get(column);
  }

  boolean spansLines() {
    return spansLines;
  }

  /** Why the row is already known to be no part of the table; null if it may be. */
  @Nullable String skipReason() {
    return skipReason;
  }

  /** Drops the padding that exports leave, and the ="0700" that keeps a spreadsheet's zeros. */
  static String clean(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    boolean guarded = to - from > 2 && cell.startsWith("=\"", from) && cell.charAt(to - 1) == '"';
    return guarded ? cell.substring(from + 2, to - 1) : cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }
}
