package io.lowtide.web.pack;

import io.lowtide.analysis.HeldDay;
import io.lowtide.ledger.Holding;
import io.lowtide.measures.Measure;
import io.lowtide.pages.Axis;
import io.lowtide.pages.Chart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Page;
import io.lowtide.pages.Plot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The pack as one HTML page that needs nothing else. */
final class PackPage {
  private static final int MOST_CHARTS = 6;

  private PackPage() {}

  static String html(Pack pack) {
    Page page = new Page(pack.title);
    pack.notes.forEach(page::paragraph);
    Map<String, String> headlines = new LinkedHashMap<>();
    pack.headlines.forEach((label, cell) -> headlines.put(label, cell.text()));
    page.figures(headlines);
    for (Section section : pack.sections) {
      page.heading(section.title());
      page.paragraph(section.rows().isEmpty() ? section.none() : section.note());
      if (!section.rows().isEmpty()) {
        List<List<String>> rows = new ArrayList<>(List.of(section.headings()));
        section.rows().forEach(row -> rows.add(row.stream().map(Cell::text).toList()));
        page.table(
            rows,
            IntStream.range(0, section.headings().size()).mapToObj(section::holdsFigures).toList());
      }
    }
    Set<String> names =
        pack.portfolios.stream().map(PortfolioDay::name).collect(Collectors.toSet());
    pack.portfolios.stream()
        .filter(day -> day.backtest().size() > 1)
        .filter(day -> Holding.portfoliosOf(day.name()).stream().skip(1).noneMatch(names::contains))
        .limit(MOST_CHARTS)
        .forEach(
            day -> page.chart(day.name() + ": losses against forecasts", plot(day.backtest())));
    return page.html();
  }

  private static Plot plot(List<HeldDay> days) {
    List<Measure> drawn = List.of(Measure.VAR, Measure.HISTORICAL_VAR);
    DoubleStream values =
        days.stream()
            .flatMapToDouble(
                day ->
                    DoubleStream.concat(
                        DoubleStream.of(0, day.loss()), drawn.stream().mapToDouble(day::forecast)));
    Plot plot =
        new Plot(
            Axis.dates(days.get(0).date(), days.get(days.size() - 1).date()),
            Axis.around("Loss", values, Figures::amountMark),
            false);
    plot.add("Loss", Plot.Form.NEEDLES, Chart.Ink.GREY, points(days, HeldDay::loss));
    plot.add(
        Measure.VAR.label(),
        Plot.Form.LINE,
        Chart.Ink.BLUE,
        points(days, day -> day.forecast(Measure.VAR)));
    plot.add(
        Measure.HISTORICAL_VAR.label(),
        Plot.Form.LINE,
        Chart.Ink.PURPLE,
        points(days, day -> day.forecast(Measure.HISTORICAL_VAR)));
    List<HeldDay> exceptions =
        days.stream()
            .filter(day -> drawn.stream().anyMatch(it -> day.loss() > day.forecast(it)))
            .toList();
    plot.add("Above either", Plot.Form.DOTS, Chart.Ink.RED, points(exceptions, HeldDay::loss));
    return plot;
  }

  private static List<Plot.Point> points(List<HeldDay> days, ToDoubleFunction<HeldDay> figure) {
    return days.stream()
        .map(
            day ->
                new Plot.Point(
                    day.date(),
                    figure.applyAsDouble(day),
                    LocalDate.ofEpochDay(day.date()).toString()))
        .toList();
  }
}
