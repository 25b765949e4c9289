package io.lowtide.risk;

import io.lowtide.market.Nanos;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out every figure of a portfolio from its positions alone, with no running state. */
public final class Valuation {
  private Valuation() {}

  public static PortfolioRisk of(
      String portfolio, long time, List<Exposure> exposures, Formulas formulas) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    List<PositionRisk> positions = new ArrayList<>(exposures.size());
    CorrelatedSum var = new CorrelatedSum();
    ScenarioSum normal = new ScenarioSum();
    ScenarioSum severe = new ScenarioSum();
    double gross = 0;
    double net = 0;
    double undiversified = 0;
    double longestDays = 0;
    int priced = 0;
    for (Exposure exposure : exposures) {
      PositionRisk position = PositionRisk.of(exposure, Scenario.NORMAL, formulas);
      positions.add(position);
      flags.addAll(position.flags());
      if (exposure.isPriced()) {
        priced++;
        gross += Math.abs(position.marketValue());
        net += position.marketValue();
        undiversified += position.lvar();
        longestDays = Math.max(longestDays, position.liquidationDays());
        var.add(Math.copySign(position.var(), position.marketValue()), exposure.loading());
        normal.add(position, exposure.loading());
        severe.add(PositionRisk.of(exposure, Scenario.SEVERE, formulas), exposure.loading());
      }
    }
    boolean unknown = priced == 0 && !exposures.isEmpty();
    // Adding NaN makes a figure unknown: an empty sum must not read as no risk.
    double ifKnown = unknown ? Double.NaN : 0;
    double lvar = normal.lvar().total() + ifKnown;
    return new PortfolioRisk(
        portfolio,
        time,
        priced == exposures.size(),
        flags,
        gross + ifKnown,
        net + ifKnown,
        var.total() + ifKnown,
        lvar,
        undiversified + ifKnown,
        normal.cost() + ifKnown,
        longestDays + ifKnown,
        formulas.economicCapital(lvar),
        unknown ? ScenarioRisk.UNKNOWN : normal.result(formulas),
        unknown ? ScenarioRisk.UNKNOWN : severe.result(formulas),
        members(exposures, positions, normal.lvar()));
  }

  /**
   * One measure of a portfolio, or of one position in it. A position that is not held measures 0.
   *
   * @param symbol null for the whole portfolio
   */
  public static double measure(
      List<Exposure> exposures, Measure measure, @Nullable String symbol, Formulas formulas) {
    if (symbol == null) {
      return of("", Nanos.NONE, exposures, formulas).get(measure);
    }
    for (int i = 0; i < exposures.size(); i++) {
      if (exposures.get(i).symbol().equals(symbol)) {
        return measure == Measure.CONTRIBUTION
            ? of("", Nanos.NONE, exposures, formulas).positions().get(i).contribution()
            : standalone(exposures.get(i), measure, formulas);
      }
    }
    return 0;
  }

  static double standalone(Exposure exposure, Measure measure, Formulas formulas) {
    return measure == Measure.SEVERE_OAMLR
        ? PositionRisk.of(exposure, Scenario.SEVERE, formulas).oamlr()
        : PositionRisk.of(exposure, Scenario.NORMAL, formulas).get(measure);
  }

  private static List<PortfolioRisk.Member> members(
      List<Exposure> exposures, List<PositionRisk> positions, CorrelatedSum lvar) {
    double diversified = lvar.diversified();
    List<PortfolioRisk.Member> members = new ArrayList<>(positions.size());
    for (int i = 0; i < positions.size(); i++) {
      PositionRisk position = positions.get(i);
      double share = lvar.share(position.signedLvar(), exposures.get(i).loading(), diversified);
      members.add(new PortfolioRisk.Member(position, share + position.transactionCost()));
    }
    return members;
  }
}
