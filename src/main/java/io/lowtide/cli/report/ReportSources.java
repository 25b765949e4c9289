package io.lowtide.cli.report;

import static io.lowtide.pages.Figures.amount;

import io.lowtide.cli.output.ResultLayout;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.measures.RiskSources;
import io.lowtide.measures.RiskSources.OfCurrency;
import io.lowtide.measures.RiskSources.OfFactor;
import io.lowtide.products.Leg;
import java.util.Locale;
import java.util.Objects;

/** A portfolio's risk by factor and by currency. */
final class ReportSources {
  private ReportSources() {}

  /** A portfolio that is all in the base currency has no table of currencies. */
  static void show(ResultLayout layout, RiskSources sources, String base) {
    if (!sources.factors().isEmpty()) {
      layout.table(
          new TableColumns<OfFactor>()
              .left("Largest factors", OfFactor::factor)
              .left("Kind", each -> each.role().name().toLowerCase(Locale.ROOT))
              .right("If it rises", each -> isYield(each) ? "1 bp" : "1%")
              .right("Gain", each -> amount(each.exposure() * (isYield(each) ? 1e-4 : 0.01)))
              .right("LVaR alone", each -> amount(Math.abs(each.lvar())))
              .right("Part of LVaR", each -> amount(each.contribution()))
              .of(sources.factors()));
    }
    if (sources.currencies().stream().anyMatch(each -> each.currency() != null)) {
      layout.table(
          new TableColumns<OfCurrency>()
              .left("Currency", each -> Objects.requireNonNullElse(each.currency(), base))
              .right("Net value in " + base, each -> amount(each.netValue()))
              .right("Part of OAMLR", each -> amount(each.contribution()))
              .right("From the exchange rate", each -> amount(each.rateContribution()))
              .of(sources.currencies()));
    }
  }

  private static boolean isYield(OfFactor factor) {
    return factor.role() == Leg.Role.YIELD;
  }
}
