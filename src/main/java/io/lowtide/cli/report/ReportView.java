package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.analysis.Report;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TextTable;
import io.lowtide.market.ModelSettings;
import io.lowtide.market.Settings;
import io.lowtide.measures.Ladder;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import io.lowtide.measures.ScenarioRisk;
import io.lowtide.pages.Axis;
import io.lowtide.pages.BarChart;
import io.lowtide.pages.Chart;
import io.lowtide.pages.Figures;
import io.lowtide.pages.Page;
import io.lowtide.pages.Plot;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A report for people: portfolios and limits, the models compared, then each portfolio. */
public record ReportView(Report report, Settings settings) {
  private static final int MOST_BARS = 13;

  public static String volumeCaution(ModelSettings model) {
    String horizon =
        model.horizonDays() == 1 ? "one day" : Figures.amountMark(model.horizonDays()) + " days";
    return "Volume VaR and its shortfall sell everything within "
        + horizon
        + ", so they are far above LVaR for a position near a day's volume.";
  }

  void show(ResultLayout layout) {
    List<PortfolioRisk> portfolios = report.portfolios();
    if (portfolios.isEmpty()) {
      layout.paragraph("No portfolio has a position or a fill.");
    } else {
      long newest = portfolios.stream().mapToLong(PortfolioRisk::time).max().orElseThrow();
      ZoneId zone = settings.session().timeZone();
      layout.paragraph(
          "Amounts in %s, at %s confidence. Newest input: %s (%s)."
              .formatted(
                  settings.currency(),
                  percent(settings.model().confidence(), 1),
                  Figures.time(newest, zone),
                  zone.equals(ZoneOffset.UTC) ? "UTC" : zone));
      layout.table(ReportTable.portfolios(report));
    }
    if (!report.limits().isEmpty()) {
      ReportLimits.show(layout, report.limits());
    }
    if (!report.doubts().isEmpty()) {
      layout.heading("Data in doubt");
      layout.table(DoubtTable.of(report.doubts(), settings.session().timeZone()));
    }
    if (!portfolios.isEmpty()) {
      ReportFunds.show(layout, portfolios, settings.model());
      layout.heading("Losses from history and from unwinding");
      layout.table(ReportTable.measures(report, ReportLosses.MEASURES));
      layout.paragraph(ReportLosses.meaning(settings.model()));
      ReportProducts.showTotals(layout, portfolios);
      layout.heading("Other measures");
      layout.table(ReportTable.otherMeasures(report));
      layout.paragraph(volumeCaution(settings.model()));
    }
    for (PortfolioRisk risk : portfolios) {
      if (!risk.positions().isEmpty()) {
        layout.heading(risk.portfolio());
        layout.onPage(page -> draw(page, risk));
        layout.table(ReportTable.positions(risk));
        ReportProducts.showPositions(layout, risk);
        ReportSources.show(layout, risk.sources(), settings.currency());
        layout.table(scenarios(risk));
      }
    }
    ReportFlags.explain(layout, portfolios);
  }

  private static TextTable scenarios(PortfolioRisk risk) {
    TextTable table =
        new TextTable(
            "Scenario",
            ">Value change",
            ">OAMLR",
            ">Capital",
            ">If corr. 1",
            ">If corr. 0",
            ">If corr. -1",
            ">Return on capital",
            ">Sold in 1 day",
            ">In 7",
            ">In 30");
    risk.scenarios()
        .forEach(
            (name, scenario) ->
                table.add(
                    name,
                    risk.stresses().containsKey(name) ? amount(scenario.valueChange()) : "",
                    amount(figure(scenario.empirical(), ScenarioRisk.Cell::oamlr)),
                    capital(scenario.empirical()),
                    capital(scenario.one()),
                    capital(scenario.zero()),
                    capital(scenario.minusOne()),
                    percent(figure(scenario.empirical(), ScenarioRisk.Cell::riskAdjustedReturn), 1),
                    percent(scenario.ladder().shares().get(0), 0),
                    percent(scenario.ladder().shares().get(1), 0),
                    percent(scenario.ladder().shares().get(2), 0)));
    return table;
  }

  private static String capital(ScenarioRisk.@Nullable Cell cell) {
    return amount(figure(cell, ScenarioRisk.Cell::economicCapital));
  }

  private static double figure(
      ScenarioRisk.@Nullable Cell cell, ToDoubleFunction<ScenarioRisk.Cell> field) {
    return cell == null ? Double.NaN : field.applyAsDouble(cell);
  }

  private static void draw(Page page, PortfolioRisk risk) {
    if (!risk.complete()) {
      page.paragraph(
          "Incomplete: these figures leave out the positions that cannot be valued; their flags say why.");
    }
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put("OAMLR", amount(risk.oamlr()));
    figures.put("LVaR", amount(risk.get(Measure.LVAR)));
    figures.put("Historical VaR", amount(risk.get(Measure.HISTORICAL_VAR)));
    figures.put("Unwinding loss", amount(risk.get(Measure.UNWIND_LOSS)));
    figures.put("Transaction cost", amount(risk.get(Measure.TRANSACTION_COST)));
    figures.put("Economic capital", amount(risk.get(Measure.ECONOMIC_CAPITAL)));
    figures.put("Days to liquidate", fixed(risk.get(Measure.MAX_LIQUIDATION_DAYS), 1));
    if (!Double.isNaN(risk.get(Measure.NAV))) {
      figures.put("NAV", amount(risk.get(Measure.NAV)));
      figures.put("Day's P&L", amount(risk.get(Measure.DAY_PNL)));
    }
    page.figures(figures);
    if (!Double.isNaN(risk.oamlr())) {
      page.chart("Contributions to OAMLR; a hedge is negative", contributions(risk));
      page.chart("Liquidation ladder", ladder(risk));
      ReportLosses.draw(page, risk);
    }
  }

  private static BarChart contributions(PortfolioRisk risk) {
    List<PositionRisk> bySize =
        risk.positions().stream()
            .filter(position -> !Double.isNaN(position.contribution()))
            .sorted(Comparator.comparingDouble(position -> -Math.abs(position.contribution())))
            .toList();
    BarChart chart = new BarChart();
    bySize.stream()
        .limit(MOST_BARS)
        .sorted(Comparator.comparingDouble(position -> -position.contribution()))
        .forEach(
            position ->
                chart.add(
                    position.symbol(), position.contribution(), amount(position.contribution())));
    if (bySize.size() > MOST_BARS) {
      double rest = bySize.stream().skip(MOST_BARS).mapToDouble(PositionRisk::contribution).sum();
      chart.add(bySize.size() - MOST_BARS + " more", rest, amount(rest));
    }
    return chart;
  }

  private static Plot ladder(PortfolioRisk risk) {
    Plot plot =
        new Plot(
            Axis.steps("Trading days", Ladder.DAYS.stream().map(String::valueOf).toList()),
            Axis.around(
                "Share of gross exposure sold", DoubleStream.of(0, 1), Figures::percentMark),
            false);
    int series = 0;
    for (Map.Entry<String, ScenarioRisk> scenario : risk.scenarios().entrySet()) {
      List<Double> shares = scenario.getValue().ladder().shares();
      List<Plot.Point> points =
          IntStream.range(0, shares.size())
              .mapToObj(
                  rung ->
                      new Plot.Point(
                          rung,
                          shares.get(rung),
                          scenario.getKey() + ": " + percent(shares.get(rung), 1)))
              .toList();
      plot.add(scenario.getKey(), Plot.Form.JOINED_DOTS, Chart.Ink.number(series++), points);
    }
    return plot;
  }
}
