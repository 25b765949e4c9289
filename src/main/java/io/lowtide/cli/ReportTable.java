package io.lowtide.cli;

import static io.lowtide.cli.Figures.amount;
import static io.lowtide.cli.Figures.fixed;
import static io.lowtide.cli.Figures.percent;

import io.lowtide.analysis.Report;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Settings;
import io.lowtide.risk.Measure;
import io.lowtide.risk.PortfolioRisk;
import io.lowtide.risk.PositionRisk;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** A report for a terminal: portfolios, limits, then each portfolio's positions. */
final class ReportTable {
  private ReportTable() {}

  static void print(Report report, Settings settings, PrintWriter out) {
    if (report.portfolios().isEmpty()) {
      out.println("No portfolio has a position or a fill.");
    } else {
      long newest = report.portfolios().stream().mapToLong(PortfolioRisk::time).max().orElseThrow();
      ZoneId zone = settings.session().timeZone();
      out.printf(
          "Amounts in %s, at %s confidence. Newest input: %s (%s).%n%n",
          settings.currency(),
          percent(settings.model().confidence(), 1),
          Figures.time(newest, zone),
          zone.equals(ZoneOffset.UTC) ? "UTC" : zone);
      portfolios(report).print(out);
    }
    if (!report.limits().isEmpty()) {
      out.println();
      limits(report).print(out);
    }
    for (PortfolioRisk risk : report.portfolios()) {
      if (!risk.positions().isEmpty()) {
        out.println();
        positions(risk).print(out);
      }
    }
  }

  private static TextTable portfolios(Report report) {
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
          amount(risk.grossExposure()),
          amount(risk.netExposure()),
          amount(risk.var()),
          amount(risk.lvar()),
          amount(risk.transactionCost()),
          amount(risk.oamlr()),
          amount(risk.get(Measure.SEVERE_OAMLR)),
          fixed(risk.maxLiquidationDays(), 1),
          amount(risk.economicCapital()),
          (risk.complete() ? "" : "INCOMPLETE ") + Figures.flags(risk.flags()));
    }
    return table;
  }

  private static TextTable limits(Report report) {
    TextTable table =
        new TextTable("Limit", "Portfolio", "Measure", ">Value", ">Threshold", ">Used", "State");
    for (LimitStatus status : report.limits()) {
      Limit limit = status.limit();
      table.add(
          limit.id(),
          limit.portfolio(),
          limit.measure().field() + (limit.symbol() == null ? "" : " of " + limit.symbol()),
          amount(status.value()),
          amount(status.threshold()),
          percent(status.utilisation(), 1),
          status.state().name());
    }
    return table;
  }

  private static TextTable positions(PortfolioRisk portfolio) {
    TextTable table =
        new TextTable(
            Figures.printable(portfolio.portfolio()) + ":",
            ">Quantity",
            ">Price",
            ">Value",
            ">Vol",
            ">Spread bp",
            ">Days",
            ">LVaR",
            ">Cost",
            ">Contribution",
            "Flags");
    for (PortfolioRisk.Member member : portfolio.positions()) {
      PositionRisk risk = member.risk();
      table.add(
          risk.symbol(),
          fixed(risk.quantity(), risk.quantity() == Math.rint(risk.quantity()) ? 0 : 4),
          fixed(risk.price(), risk.price() < 10 ? 4 : 2),
          amount(risk.marketValue()),
          percent(risk.volatility(), 2),
          fixed(1e4 * risk.spread(), 1),
          fixed(risk.liquidationDays(), 1),
          amount(risk.lvar()),
          amount(risk.transactionCost()),
          amount(member.contribution()),
          Figures.flags(risk.flags()));
    }
    return table;
  }
}
