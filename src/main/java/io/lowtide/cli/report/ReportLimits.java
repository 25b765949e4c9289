package io.lowtide.cli.report;

import io.lowtide.cli.output.LimitWords;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.pages.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A report's limits. Of a limit's slices it has all that are not OK, and the fullest of the rest.
 */
final class ReportLimits {
  private static final int OK_SLICES_SHOWN = 3;

  private ReportLimits() {}

  static void show(ResultLayout layout, List<LimitStatus> statuses) {
    Map<List<String>, List<LimitStatus>> byLimit =
        statuses.stream()
            .collect(
                Collectors.groupingBy(
                    status -> List.of(status.limit().id(), status.limit().portfolio()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<LimitStatus> shown = new ArrayList<>();
    for (List<LimitStatus> slices : byLimit.values()) {
      long notOk = slices.stream().filter(status -> status.state() != LimitState.OK).count();
      slices.stream()
          .sorted(
              Comparator.comparing((LimitStatus status) -> status.state() == LimitState.OK)
                  .thenComparingDouble(status -> -status.utilisation()))
          .limit(notOk + OK_SLICES_SHOWN)
          .forEach(shown::add);
    }
    layout.table(
        new TableColumns<LimitStatus>()
            .left("Limit", status -> LimitWords.name(status.limit()))
            .left("Portfolio", status -> status.limit().portfolio())
            .left("Measure", status -> LimitWords.measure(status.limit()))
            .right("Value", LimitWords::value)
            .right("Threshold", LimitWords::threshold)
            .right("Used", LimitWords::used)
            .left("State", status -> status.state().name())
            .left("Flags", status -> Figures.flags(status.flags()))
            .of(shown));
    if (shown.size() < statuses.size()) {
      layout.paragraph(
          "Slices that are OK and not shown: "
              + (statuses.size() - shown.size())
              + ". The JSON and CSV formats have them all.");
    }
  }
}
