package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.analysis.Report;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.cli.output.TextTable;
import io.lowtide.market.ProductTerms;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import io.lowtide.pages.Figures;
import java.util.List;

/** The main tables of a report. */
final class ReportTable {
  private ReportTable() {}

  static TextTable portfolios(Report report) {
    TextTable table =
        new TextTable(
            "Portfolio",
            ">Gross",
            ">Net",
            ">VaR",
            ">LVaR",
            ">Cost",
            ">OAMLR",
            ">Severe",
            ">Days",
            ">Capital",
            "Flags");
    for (PortfolioRisk risk : report.portfolios()) {
      table.add(
          risk.portfolio(),
          amount(risk.get(Measure.GROSS_EXPOSURE)),
          amount(risk.get(Measure.NET_EXPOSURE)),
          amount(risk.get(Measure.VAR)),
          amount(risk.get(Measure.LVAR)),
          amount(risk.get(Measure.TRANSACTION_COST)),
          amount(risk.oamlr()),
          amount(risk.get(Measure.SEVERE_OAMLR)),
          fixed(risk.get(Measure.MAX_LIQUIDATION_DAYS), 1),
          amount(risk.get(Measure.ECONOMIC_CAPITAL)),
          (risk.complete() ? "" : "INCOMPLETE ") + Figures.flags(risk.flags()));
    }
    return table;
  }

  /** The measures that no other table has. The scenario loss needs a scenario of the user's. */
  static TextTable otherMeasures(Report report) {
    boolean stressed = report.portfolios().stream().anyMatch(risk -> !risk.stresses().isEmpty());
    return measures(
        report,
        Measure.OF_PORTFOLIO.stream()
            .filter(measure -> measure.compareTo(Measure.ECONOMIC_CAPITAL) > 0)
            .filter(measure -> !ReportLosses.MEASURES.contains(measure))
            .filter(measure -> !ReportProducts.MEASURES.contains(measure))
            .filter(measure -> !measure.needsNav() && !measure.isLadder())
            .filter(measure -> stressed || measure != Measure.SCENARIO_LOSS)
            .toList());
  }

  static TextTable measures(Report report, List<Measure> measures) {
    TableColumns<PortfolioRisk> table =
        new TableColumns<PortfolioRisk>().left("Portfolio", PortfolioRisk::portfolio);
    measures.forEach(measure -> table.right(measure.label(), risk -> figure(risk, measure)));
    return table.of(report.portfolios());
  }

  static String figure(PortfolioRisk risk, Measure measure) {
    return measure.isMoney() ? amount(risk.get(measure)) : fixed(risk.get(measure), 2);
  }

  static TextTable positions(PortfolioRisk portfolio) {
    TextTable table =
        new TextTable(
            "Symbol",
            ">Quantity",
            ">Price",
            ">Value",
            ">Exposure",
            ">Vol",
            ">Spread bp",
            ">Days",
            ">LVaR",
            ">Cost",
            ">Contribution",
            "Flags");
    for (PositionRisk risk : portfolio.positions()) {
      double quantity = risk.get(Measure.QUANTITY);
      double price = risk.get(Measure.PRICE);
      table.add(
          risk.key().equals(risk.symbol()) ? risk.symbol() : risk.symbol() + " (short)",
          fixed(quantity, quantity == Math.rint(quantity) ? 0 : 4),
          fixed(price, price < 10 ? 4 : 2),
          amount(risk.get(Measure.MARKET_VALUE)),
          amount(risk.get(Measure.EXPOSURE)),
          volatility(risk),
          fixed(1e4 * risk.get(Measure.SPREAD), 1),
          fixed(risk.get(Measure.LIQUIDATION_DAYS), 1),
          amount(risk.get(Measure.LVAR)),
          amount(risk.get(Measure.TRANSACTION_COST)),
          amount(risk.contribution()),
          Figures.flags(risk.flags()));
    }
    return table;
  }

  /** That of a bond which moves with a yield is the yield's, in basis points. Cash has none. */
  private static String volatility(PositionRisk risk) {
    if (risk.terms() == ProductTerms.Plain.CASH) {
      return "";
    }
    double volatility = risk.get(Measure.VOLATILITY);
    boolean ofYield =
        risk.terms() instanceof ProductTerms.Bond bond
            && bond.hasSchedule()
            && bond.yieldFactor() != null;
    return ofYield && !Double.isNaN(volatility)
        ? fixed(1e4 * volatility, 1) + " bp"
        : percent(volatility, 2);
  }
}
