package io.lowtide.cli.analysis;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.analysis.Allocation;
import io.lowtide.analysis.Optimisation;
import io.lowtide.analysis.Optimiser;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.cli.output.TextTable;
import io.lowtide.pages.Axis;
import io.lowtide.pages.BarChart;
import io.lowtide.pages.Chart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Plot;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out the optimiser's results as tables and charts. */
record OptimizeView(Optimisation.Request request, Optimisation found, String currency) {
  private static final int MOST_COLUMNS = 10;
  private static final int MOST_BARS = 14;

  void show(ResultLayout layout) {
    layout.paragraph(
        "A net value of %s %s, with weights from %s to %s%s, and horizons %s. Expected returns are estimates, and the cost of the trades is left out."
            .formatted(
                amount(found.netValue()),
                currency,
                percent(request.usual().min(), 1),
                percent(request.usual().max(), 1),
                request.own().isEmpty() ? "" : " except as the bounds file says",
                held() ? "held at today's" : "that follow size"));
    found.cautions().forEach(layout::paragraph);
    boolean single = found.points().size() == 1;
    layout.onPage(page -> page.chart("Expected return against capital", frontier(!single)));
    if (single) {
      layout.onPage(page -> page.chart("Largest trades, " + currency, largestTrades()));
    }
    layout.table(points());
    layout.heading(single ? "Trades" : "Weights");
    layout.table(single ? trades() : weights());
    if (!single) {
      layout.paragraph(
          "--target-return lists the trades to one book, and --format json those to every book.");
    }
  }

  private boolean held() {
    return found.horizons() == Optimiser.Horizons.HELD;
  }

  private TextTable points() {
    TextTable table =
        new TextTable(
            "Book",
            ">Return",
            ">Capital",
            ">At own horizons",
            ">Return on capital",
            ">Traded",
            "Search");
    for (int i = -1; i < found.points().size(); i++) {
      Allocation point = i < 0 ? found.today() : found.points().get(i);
      double capital = point.capitalAtOwnHorizons();
      table.add(
          i < 0 ? "today" : String.valueOf(i + 1),
          percent(point.annualReturn(), 2),
          amount(point.economicCapital()),
          amount(capital),
          percent(
              capital > 1e-5 * Math.abs(found.netValue())
                  ? point.annualReturn() * found.netValue() / capital
                  : Double.NaN,
              1),
          amount(point.shares().stream().mapToDouble(share -> Math.abs(share.tradeValue())).sum()),
          i < 0 ? "" : point.converged() ? "converged" : "NOT CONVERGED");
    }
    return table;
  }

  private TextTable trades() {
    TextTable table =
        new TextTable("Symbol", ">Weight today", ">New weight", ">Quantity to buy", ">Value");
    List<Allocation.Share> shares = found.points().get(0).shares();
    for (int i = 0; i < shares.size(); i++) {
      Allocation.Share share = shares.get(i);
      table.add(
          share.symbol(),
          percent(found.today().shares().get(i).weight(), 2),
          percent(share.weight(), 2),
          fixed(share.tradeQuantity(), Math.abs(share.tradeQuantity()) < 100 ? 2 : 0),
          amount(share.tradeValue()));
    }
    return table;
  }

  /** Today's weights beside those of evenly chosen points. */
  private TextTable weights() {
    int last = found.points().size() - 1;
    int columns = Math.min(MOST_COLUMNS, last + 1);
    List<Allocation.Share> today = found.today().shares();
    TableColumns<Integer> table =
        new TableColumns<Integer>()
            .left("Symbol", i -> today.get(i).symbol())
            .right("today", i -> weight(today.get(i)));
    for (int column = 0; column < columns; column++) {
      int point = Math.round((float) column * last / (columns - 1));
      table.right(
          String.valueOf(point + 1), i -> weight(found.points().get(point).shares().get(i)));
    }
    return table.of(IntStream.range(0, today.size()).boxed().toList());
  }

  private static String weight(Allocation.Share share) {
    return share.weight() == 0 ? "0" : percent(share.weight(), 1);
  }

  private Plot frontier(boolean wide) {
    List<Allocation> all =
        Stream.concat(Stream.of(found.today()), found.points().stream()).toList();
    DoubleStream capitals =
        all.stream()
            .flatMapToDouble(
                point -> DoubleStream.of(0, point.economicCapital(), point.capitalAtOwnHorizons()));
    Plot plot =
        new Plot(
            Axis.around("Economic capital, " + currency, capitals, Figures::amountMark),
            Axis.around(
                "Expected return a year",
                all.stream().mapToDouble(Allocation::annualReturn),
                Figures::percentMark),
            wide);
    if (held()) {
      plot.add(
          "The same at its own horizons",
          Plot.Form.JOINED_DOTS,
          Chart.Ink.GREY,
          dots(found.points(), Allocation::capitalAtOwnHorizons));
    }
    plot.add(
        "Least capital",
        Plot.Form.JOINED_DOTS,
        Chart.Ink.BLUE,
        dots(found.points(), Allocation::economicCapital));
    plot.add(
        "Today's book",
        Plot.Form.DOTS,
        Chart.Ink.ORANGE,
        dots(List.of(found.today()), Allocation::economicCapital));
    return plot;
  }

  private static List<Plot.Point> dots(
      List<Allocation> books, ToDoubleFunction<Allocation> capital) {
    return books.stream()
        .map(
            book ->
                new Plot.Point(
                    capital.applyAsDouble(book),
                    book.annualReturn(),
                    percent(book.annualReturn(), 2)
                        + " for "
                        + amount(capital.applyAsDouble(book))))
        .toList();
  }

  private BarChart largestTrades() {
    BarChart chart = new BarChart();
    found.points().get(0).shares().stream()
        .sorted(Comparator.comparingDouble(share -> -Math.abs(share.tradeValue())))
        .limit(MOST_BARS)
        .sorted(Comparator.comparingDouble(share -> -share.tradeValue()))
        .forEach(
            share -> chart.add(share.symbol(), share.tradeValue(), amount(share.tradeValue())));
    return chart;
  }
}
