package io.lowtide.cli.analysis;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.BacktestScore;
import io.lowtide.analysis.Report;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.cli.output.TextTable;
import io.lowtide.cli.report.ReportView;
import io.lowtide.market.Settings;
import io.lowtide.math.AcerbiSzekely;
import io.lowtide.measures.Measure;
import io.lowtide.pages.Figures;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Lays out a backtest's tables and notes. */
record BacktestView(Backtest backtest, Settings settings) {
  private static final double SIGNIFICANCE = 0.05;

  List<String> notes() {
    return Stream.concat(notesOnMeasures().stream(), notesOnData().stream()).toList();
  }

  private List<String> notesOnMeasures() {
    return List.of(
        "var, historicalVar and historicalEs are set against the day's loss, and every other measure"
            + " against that loss plus half the spread. Measures that allow more than a day to sell"
            + " (lvar, oamlr, unwindVar, unwindLoss) are expected to be too cautious in this one-day"
            + " test, as is volumeEs, which is a mean beyond the quantile.",
        ReportView.volumeCaution(settings.model()));
  }

  private List<String> notesOnData() {
    List<String> notes = new ArrayList<>();
    if (backtest.incompleteDays() > 0) {
      notes.add(
          "%d days are left out, because these had no price, no exchange rate or no valid terms: %s."
              .formatted(backtest.incompleteDays(), Backtest.daysBySymbol(backtest.unvalued())));
    }
    if (!backtest.carried().isEmpty()) {
      notes.add(
          "These small holdings kept an old price on days that were tested: %s."
              .formatted(Backtest.daysBySymbol(backtest.carried())));
    }
    if (!backtest.modelled().isEmpty()) {
      notes.add(
          "These options had no price of their own: %s. Their losses on those days are the model's, with the volatility held, so their volatility risk is not tested."
              .formatted(Backtest.daysBySymbol(backtest.modelled())));
    }
    if (backtest.holdingsExcluded()) {
      notes.add(Report.HOLDINGS_EXCLUDED);
    }
    return notes;
  }

  void show(ResultLayout layout) {
    List<Backtest.Outcome> series = backtest.series();
    layout.paragraph(
        "%s of %s, held from %s to %s. Amounts in %s, at %s confidence."
            .formatted(
                backtest.asHeld() ? "Each morning's quantities" : "The last quantities",
                backtest.portfolio(),
                LocalDate.ofEpochDay(series.get(0).date()),
                LocalDate.ofEpochDay(series.get(series.size() - 1).date()),
                settings.currency(),
                percent(settings.model().confidence(), 1)));
    notesOnData().forEach(layout::paragraph);
    layout.table(scores());
    layout.paragraph(
        "Kupiec tests the number of exceptions and Christoffersen whether they come together; the"
            + " verdict is at 5%. The Basel zone is for the last 250 days.");
    backtest.models().stream()
        .filter(score -> score.measure() == Measure.HISTORICAL_ES)
        .forEach(score -> layout.paragraph(shortfall(score)));
    notesOnMeasures().forEach(layout::paragraph);
    layout.heading("Unwinding");
    layout.paragraph(
        "What selling each position in equal parts over its days to liquidate lost, at closing"
            + " prices, against the forecast. These periods overlap, so there is no p-value.");
    layout.table(unwinding());
    layout.onPage(page -> new BacktestCharts(backtest, settings.currency()).addTo(page));
  }

  private String shortfall(BacktestScore score) {
    AcerbiSzekely test = score.shortfall();
    return Double.isNaN(test.z2())
        ? "historicalEs cannot be tested, since it never forecast a loss."
        : "historicalEs at %s: Acerbi and Szekely's Z2 is %s (p %s), %s. Its exceptions are the losses above the historical VaR at that confidence."
            .formatted(
                percent(settings.model().esConfidence(), 1),
                fixed(test.z2(), 2),
                Figures.chance(test.p()),
                test.p() < SIGNIFICANCE ? "so it is too low" : "not rejected");
  }

  private TextTable unwinding() {
    TextTable table = new TextTable("Measure", ">Days", ">Exceptions", ">Rate");
    for (BacktestScore score : backtest.models()) {
      BacktestScore.Unwinding unwinding = score.unwinding();
      if (unwinding != null) {
        table.add(
            score.measure().field(),
            fixed(unwinding.days(), 0),
            fixed(unwinding.exceptions(), 0),
            percent(unwinding.rate(), 1));
      }
    }
    return table;
  }

  private TextTable scores() {
    return new TableColumns<BacktestScore>()
        .left("Measure", score -> score.measure().field())
        .right("Days", score -> fixed(score.days(), 0))
        .right("Exceptions", score -> fixed(score.exceptions(), 0))
        .right("Expected", score -> fixed(score.expected(), 1))
        .right("Kupiec LR", score -> fixed(score.kupiec().statistic(), 2))
        .right("p", score -> Figures.chance(score.kupiec().p()))
        .right("Christoffersen LR", score -> fixed(score.independence().statistic(), 2))
        .right("p", score -> Figures.chance(score.independence().p()))
        .right("Mean excess", score -> amount(score.meanExcess()))
        .left("Verdict", this::verdict)
        .left(
            "Last 250 days", score -> Objects.toString(score.zone(), "-").toLowerCase(Locale.ROOT))
        .of(backtest.models());
  }

  private String verdict(BacktestScore score) {
    List<String> faults = new ArrayList<>();
    if (score.kupiec().p() < SIGNIFICANCE) {
      faults.add(score.exceptions() > score.expected() ? "too many" : "too few");
    }
    if (score.independence().p() < SIGNIFICANCE) {
      faults.add("not independent");
    }
    return score.days() == 0
        ? "no forecasts"
        : faults.isEmpty() ? "not rejected" : String.join(", ", faults);
  }
}
