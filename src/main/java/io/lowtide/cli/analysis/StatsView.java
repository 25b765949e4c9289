package io.lowtide.cli.analysis;

import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;
import static java.util.Objects.requireNonNullElse;

import io.lowtide.analysis.Statistics;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.cli.output.TextTable;
import io.lowtide.market.ModelSettings;
import io.lowtide.math.GarchFit;
import io.lowtide.pages.Axis;
import io.lowtide.pages.Chart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Heatmap;
import io.lowtide.pages.Plot;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Lays out the statistics of returns as tables and charts. */
record StatsView(Statistics statistics, ModelSettings model) {
  private static final int MOST_IN_A_TERMINAL = 12;
  private static final int MOST_ON_A_PAGE = 60;

  void show(ResultLayout layout) {
    List<Statistics.Row> rows = statistics.instruments();
    if (rows.isEmpty()) {
      layout.paragraph("There are no instruments, bars or ticks.");
      return;
    }
    layout.paragraph(
        "Daily log returns over each instrument's history, of up to 1,260 days. A small p-value says"
            + " that they are not normal. "
            + (model.benchmark() == null
                ? "Beta needs model.benchmark."
                : "Beta is against " + model.benchmark() + "."));
    List<String> yields =
        rows.stream().filter(Statistics.Row::isYield).map(Statistics.Row::symbol).toList();
    if (!yields.isEmpty()) {
      layout.paragraph(
          "For a yield (%s) these are changes in percentage points: its worst loss is its largest fall, which is a gain to a bond."
              .formatted(String.join(", ", yields)));
    }
    layout.onPage(
        page -> {
          page.chart(
              "Mean return against volatility",
              againstVolatility("Mean daily return", row -> row.moments().mean()));
          page.chart(
              "Worst day against volatility",
              againstVolatility("Worst daily loss", Statistics.Row::worstLoss));
        });
    layout.heading("Returns");
    layout.table(returns());
    layout.heading("GARCH-M(1,1), and its gain in log-likelihood over plain GARCH");
    layout.table(fits());
    layout.heading("Correlations");
    List<String> symbols = rows.stream().map(Statistics.Row::symbol).toList();
    if (rows.size()
        > (layout instanceof ResultLayout.HtmlLayout ? MOST_ON_A_PAGE : MOST_IN_A_TERMINAL)) {
      layout.paragraph("Too many to show here; --format json has them all.");
    } else if (layout instanceof ResultLayout.HtmlLayout html) {
      html.page()
          .chart(
              "Blue pairs move together, orange ones apart",
              new Heatmap(symbols, statistics.correlations()));
    } else {
      layout.table(correlations(symbols));
    }
  }

  private Plot againstVolatility(String up, ToDoubleFunction<Statistics.Row> y) {
    ToDoubleFunction<Statistics.Row> x = row -> row.moments().sampleSd();
    List<Statistics.Row> rows =
        statistics.instruments().stream().filter(row -> !row.isYield()).toList();
    Plot plot =
        new Plot(
            Axis.around("Daily volatility", rows.stream().mapToDouble(x), Figures::percentMark),
            Axis.around(up, rows.stream().mapToDouble(y), Figures::percentMark),
            false);
    plot.add(
        "An instrument; point at it for its name",
        Plot.Form.DOTS,
        Chart.Ink.BLUE,
        rows.stream()
            .map(row -> new Plot.Point(x.applyAsDouble(row), y.applyAsDouble(row), row.symbol()))
            .toList());
    return plot;
  }

  private TextTable returns() {
    return new TableColumns<Statistics.Row>()
        .left("Symbol", Statistics.Row::symbol)
        .right("Returns", row -> fixed(row.moments().count(), 0))
        .right("Mean", row -> percent(row.moments().mean(), row.isYield() ? 5 : 3))
        .right("Sd", row -> percent(row.moments().sampleSd(), 2))
        .right("Worst loss", row -> percent(row.worstLoss(), 2))
        .right("Best gain", row -> percent(row.bestGain(), 2))
        .right("Skewness", row -> fixed(row.moments().skewness(), 2))
        .right("Ex. kurtosis", row -> fixed(row.moments().excessKurtosis(), 2))
        .right("Jarque-Bera", row -> fixed(row.moments().jarqueBera().statistic(), 1))
        .right("p", row -> Figures.chance(row.moments().jarqueBera().p()))
        .right("Beta", row -> fixed(row.beta(), 2))
        .of(statistics.instruments());
  }

  private TextTable fits() {
    double none = Double.NaN;
    GarchFit failed = new GarchFit(none, none, none, none, none, none, none);
    Function<Statistics.Row, GarchFit> plain = row -> requireNonNullElse(row.garch(), failed);
    Function<Statistics.Row, GarchFit> fit = row -> requireNonNullElse(row.garchM(), failed);
    return new TableColumns<Statistics.Row>()
        .left("Symbol", Statistics.Row::symbol)
        .right("Mean", row -> percent(fit.apply(row).mean(), row.isYield() ? 5 : 3))
        .right("In mean", row -> fixed(fit.apply(row).inMean(), 3))
        .right("Omega x 1e6", row -> fixed(1e6 * fit.apply(row).omega(), row.isYield() ? 5 : 2))
        .right("Arch", row -> fixed(fit.apply(row).arch(), 3))
        .right("Garch", row -> fixed(fit.apply(row).garch(), 3))
        .right("Next day's sd", row -> percent(Math.sqrt(fit.apply(row).nextVariance()), 2))
        .right("Log-likelihood", row -> fixed(fit.apply(row).logLikelihood(), 2))
        .right(
            "Gain",
            row -> fixed(fit.apply(row).logLikelihood() - plain.apply(row).logLikelihood(), 2))
        .left("Flags", row -> Figures.flags(row.flags()))
        .of(statistics.instruments());
  }

  private TextTable correlations(List<String> symbols) {
    TableColumns<Integer> columns = new TableColumns<Integer>().left("", symbols::get);
    List<Integer> all = IntStream.range(0, symbols.size()).boxed().toList();
    for (int j : all) {
      columns.right(symbols.get(j), i -> fixed(statistics.correlations()[i][j], 2));
    }
    return columns.of(all);
  }
}
