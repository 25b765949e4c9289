package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import java.util.List;

/** The Greeks and duration in a report, for the portfolios that hold options or bonds. */
final class ReportProducts {
  static final List<Measure> MEASURES =
      List.of(
          Measure.OPTION_DELTA,
          Measure.OPTION_GAMMA,
          Measure.OPTION_VEGA,
          Measure.DV01,
          Measure.BOND_DURATION);

  private ReportProducts() {}

  static void showTotals(ResultLayout layout, List<PortfolioRisk> portfolios) {
    List<PortfolioRisk> holders =
        portfolios.stream()
            .filter(risk -> !options(risk).isEmpty() || !bonds(risk).isEmpty())
            .toList();
    if (holders.isEmpty()) {
      return;
    }
    layout.heading("Greeks and duration");
    TableColumns<PortfolioRisk> table =
        new TableColumns<PortfolioRisk>().left("Portfolio", PortfolioRisk::portfolio);
    for (Measure measure : MEASURES) {
      boolean ofBonds = measure == Measure.DV01 || measure == Measure.BOND_DURATION;
      table.right(
          measure.label(),
          risk ->
              (ofBonds ? bonds(risk) : options(risk)).isEmpty()
                  ? ""
                  : ReportTable.figure(risk, measure));
    }
    layout.table(table.of(holders));
    layout.paragraph(
        "Delta is the amount of their underlyings that the options stand for, and gamma is how"
            + " much that grows if those rise by 1%. Vega is the gain if implied volatilities rise"
            + " by one point. DV01 is the loss if yields rise by one basis point. Duration is"
            + " modified duration in years, weighted by value.");
  }

  static void showPositions(ResultLayout layout, PortfolioRisk risk) {
    if (!options(risk).isEmpty()) {
      layout.table(
          new TableColumns<PositionRisk>()
              .left("Option", PositionRisk::symbol)
              .right("Implied vol", each -> percent(each.get(Measure.IMPLIED_VOLATILITY), 1))
              .right("Delta", each -> fixed(each.get(Measure.DELTA), 3))
              .right("Gamma", each -> fixed(each.get(Measure.GAMMA), 5))
              .right("Vega for 1 point", each -> fixed(each.get(Measure.VEGA) / 100, 3))
              .right("Exposure", each -> amount(each.get(Measure.EXPOSURE)))
              .of(options(risk)));
    }
    if (!bonds(risk).isEmpty()) {
      layout.table(
          new TableColumns<PositionRisk>()
              .left("Bond", PositionRisk::symbol)
              .right("Yield", each -> percent(each.get(Measure.YIELD), 3))
              .right("Duration, years", each -> fixed(each.get(Measure.MODIFIED_DURATION), 2))
              .right("DV01", each -> amount(dv01(each)))
              .of(bonds(risk)));
    }
  }

  private static double dv01(PositionRisk bond) {
    return 1e-4 * bond.get(Measure.MARKET_VALUE) * bond.get(Measure.MODIFIED_DURATION);
  }

  private static List<PositionRisk> options(PortfolioRisk risk) {
    return risk.positions().stream().filter(each -> Measure.DELTA.appliesTo(each.terms())).toList();
  }

  private static List<PositionRisk> bonds(PortfolioRisk risk) {
    return risk.positions().stream().filter(each -> Measure.YIELD.appliesTo(each.terms())).toList();
  }
}
