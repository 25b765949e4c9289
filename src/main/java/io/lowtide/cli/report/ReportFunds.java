package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.percent;

import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.market.ModelSettings;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.pages.Figures;
import java.util.List;

/** The figures of the portfolios that have a NAV. */
final class ReportFunds {
  private ReportFunds() {}

  static void show(ResultLayout layout, List<PortfolioRisk> portfolios, ModelSettings model) {
    List<PortfolioRisk> funds =
        portfolios.stream().filter(risk -> !Double.isNaN(risk.get(Measure.NAV))).toList();
    if (funds.isEmpty()) {
      return;
    }
    layout.heading("Funds");
    layout.table(
        new TableColumns<PortfolioRisk>()
            .left("Portfolio", PortfolioRisk::portfolio)
            .right("NAV", risk -> amount(risk.get(Measure.NAV)))
            .right(
                "Day's P&L of NAV",
                risk -> percent(risk.get(Measure.DAY_PNL) / risk.get(Measure.NAV), 2))
            .right(
                "Illiquid",
                risk -> percent(risk.get(Measure.ILLIQUID_VALUE) / risk.get(Measure.NAV), 1))
            .right("Pro rata", risk -> percent(risk.get(Measure.REDEMPTION_COVERAGE), 1))
            .right("Severe", risk -> percent(risk.get(Measure.SEVERE_REDEMPTION_COVERAGE), 1))
            .right("Waterfall", risk -> percent(risk.get(Measure.WATERFALL_COVERAGE), 1))
            .right("Severe", risk -> percent(risk.get(Measure.SEVERE_WATERFALL_COVERAGE), 1))
            .of(funds));
    layout.paragraph(
        "Pro rata and waterfall give how much of a redemption of %s of NAV is met by trading day %s."
            .formatted(
                Figures.percentMark(model.redemption()),
                Figures.amountMark(model.redemptionDays())));
  }
}
