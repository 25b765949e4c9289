package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.lowtide.analysis.HeldDay;
import io.lowtide.config.Scope;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.history.Figures.Peak;
import io.lowtide.history.History;
import io.lowtide.history.StoredTimes;
import io.lowtide.history.StoredTimes.Close;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.measures.Measure;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.StoredReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What history has of one portfolio for the pack's day.
 *
 * @param risk its record at the day's end; missing if that is not stored
 * @param end null if it is not stored
 * @param earlier the last day's end before; null if there is none
 * @param limits their statuses at the day's end
 * @param backtest up to the day, oldest first
 */
record PortfolioDay(
    String name,
    JsonNode risk,
    @Nullable Stored end,
    @Nullable Close earlier,
    List<JsonNode> limits,
    List<Peak> peaks,
    List<OpenDoubt> doubts,
    List<HeldDay> backtest) {

  /** Empty if neither that day's end nor one shortly before it is stored. */
  static Optional<PortfolioDay> read(History history, String name, LocalDate date, Scope scope) {
    StoredTimes times = history.storedTimes();
    Stored end = times.endOf(name, date).orElse(null);
    Close earlier = times.closeBefore(name, date).orElse(null);
    if (end == null && earlier == null) {
      return Optional.empty();
    }
    return Optional.of(
        new PortfolioDay(
            name,
            times.closes(name, date, date).stream()
                .map(Close::risk)
                .findFirst()
                .orElse(MissingNode.getInstance()),
            end,
            earlier,
            end == null ? List.of() : times.records(end, Content.LIMITS),
            history.figures().peaks(name, date),
            end == null
                ? List.of()
                : StoredReport.doubts(times.records(end, Content.DOUBTS), scope),
            history.backtests().upTo(name, date)));
  }

  double figure(Measure measure) {
    return JsonTrees.number(risk, measure.field());
  }

  /** Unknown if either day's figure leaves a position out. */
  double change(Measure measure) {
    return earlier == null
            || !risk.path("complete").asBoolean()
            || !earlier.risk().path("complete").asBoolean()
        ? Double.NaN
        : figure(measure) - JsonTrees.number(earlier.risk(), measure.field());
  }
}
