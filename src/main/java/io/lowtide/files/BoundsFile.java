package io.lowtide.files;

import io.lowtide.analysis.BadInputException;
import io.lowtide.analysis.WeightBounds;
import io.lowtide.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the optimiser's bounds: a table of {@code symbol,min,max}. */
public final class BoundsFile {
  private BoundsFile() {}

  /** An empty cell takes the usual bound. */
  public static Map<String, WeightBounds> read(Path file, WeightBounds usual, Config config) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read");
    }
    if (lines.isEmpty() || !lines.get(0).strip().equalsIgnoreCase("symbol,min,max")) {
      throw new BadInputException(file + ":1: the header must be symbol,min,max");
    }
    Map<String, WeightBounds> bounds = new HashMap<>();
    for (int line = 2; line <= lines.size(); line++) {
      String[] cells = lines.get(line - 1).split(",", -1);
      try {
        if (cells.length != 3) {
          throw new IllegalArgumentException("a row must have three fields");
        }
        bounds.put(
            cells[0].strip(),
            new WeightBounds(number(cells[1], usual.min()), number(cells[2], usual.max())));
      } catch (IllegalArgumentException invalid) {
        throw new BadInputException(file + ":" + line + ": " + invalid.getMessage());
      }
    }
    return bounds;
  }

  private static double number(String cell, double usual) {
    return cell.isBlank() ? usual : Double.parseDouble(cell);
  }
}
