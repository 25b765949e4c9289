package io.lowtide.cli.analysis;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;

import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.Backtest.Outcome;
import io.lowtide.analysis.BacktestScore;
import io.lowtide.measures.Measure;
import io.lowtide.pages.Axis;
import io.lowtide.pages.Chart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Page;
import io.lowtide.pages.Plot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Draws each measure's forecasts over the losses that followed. */
record BacktestCharts(Backtest backtest, String currency) {
  void addTo(Page page) {
    page.heading("Losses against forecasts");
    for (BacktestScore score : backtest.models()) {
      Measure measure = score.measure();
      if (score.days() > 0) {
        page.chart(
            caption(
                measure == Measure.HISTORICAL_ES ? "the VaR behind historicalEs" : measure.field(),
                score.exceptions(),
                score.days()),
            plot(
                Backtest.paysSpread(measure) ? "Loss and half the spread" : "Loss",
                day -> day.lossFor(measure),
                measure));
      }
      BacktestScore.Unwinding unwinding = score.unwinding();
      if (unwinding != null && unwinding.days() > 0) {
        page.chart(
            caption(
                measure.field() + " against the unwinding loss",
                unwinding.exceptions(),
                unwinding.days()),
            plot("Unwinding loss", Outcome::unwindingLoss, measure));
      }
    }
  }

  private static String caption(String subject, int exceptions, int days) {
    return "%s: exceeded on %s of %s days".formatted(subject, fixed(exceptions, 0), fixed(days, 0));
  }

  private Plot plot(String lossName, ToDoubleFunction<Outcome> lossOn, Measure measure) {
    List<Outcome> series = backtest.series();
    List<Plot.Point> losses = new ArrayList<>();
    List<Plot.Point> forecasts = new ArrayList<>();
    List<Plot.Point> exceptions = new ArrayList<>();
    for (Outcome day : series) {
      double loss = lossOn.applyAsDouble(day);
      double forecast = day.threshold(measure);
      losses.add(new Plot.Point(day.date(), loss, ""));
      forecasts.add(new Plot.Point(day.date(), forecast, ""));
      if (loss > forecast) {
        String note =
            "%s: lost %s against %s"
                .formatted(LocalDate.ofEpochDay(day.date()), amount(loss), amount(forecast));
        exceptions.add(new Plot.Point(day.date(), loss, note));
      }
    }
    DoubleStream values =
        series.stream()
            .flatMapToDouble(
                day -> DoubleStream.of(0, lossOn.applyAsDouble(day), day.threshold(measure)));
    Plot plot =
        new Plot(
            Axis.dates(series.get(0).date(), series.get(series.size() - 1).date()),
            Axis.around("Loss, " + currency, values, Figures::amountMark),
            true);
    plot.add(lossName, Plot.Form.NEEDLES, Chart.Ink.GREY, losses);
    plot.add("Forecast", Plot.Form.LINE, Chart.Ink.BLUE, forecasts);
    plot.add("Exception", Plot.Form.DOTS, Chart.Ink.RED, exceptions);
    return plot;
  }
}
