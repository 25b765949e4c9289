package io.lowtide.cli.report;

import io.lowtide.cli.output.TextTable;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.pages.Figures;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The open doubts, as {@code report} and {@code check} print them. */
final class DoubtTable {
  private DoubtTable() {}

  static TextTable of(List<OpenDoubt> doubts, ZoneId zone) {
    TextTable table = new TextTable("Doubt", "About", "Since", "Limits affected", "Settled by");
    for (OpenDoubt open : doubts) {
      table.add(
          open.doubt().name(),
          Stream.of(open.portfolio(), open.symbol(), open.detail())
              .filter(part -> part != null && !part.isEmpty())
              .collect(Collectors.joining(": ")),
          open.since() == OpenDoubt.NOT_KNOWN ? "-" : Figures.time(open.since(), zone),
          open.limits().stream()
              .map(name -> name.substring(name.indexOf('|') + 1))
              .distinct()
              .collect(Collectors.joining(" ")),
          open.doubt().settledBy());
    }
    return table;
  }
}
