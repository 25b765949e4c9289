package io.lowtide.web.view;

import io.lowtide.analysis.Report;
import io.lowtide.analysis.whatif.Decision;
import io.lowtide.analysis.whatif.LimitCheck;
import io.lowtide.analysis.whatif.PreTradeCheck;
import io.lowtide.config.Scope;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Cuts results that were worked out on more portfolios down to those within a scope. */
public final class ScopedReports {
  private ScopedReports() {}

  public static Report report(Scope scope, Report whole) {
    if (scope.isAll()) {
      return whole;
    }
    List<PortfolioRisk> portfolios =
        whole.portfolios().stream().filter(risk -> scope.covers(risk.portfolio())).toList();
    Set<String> held =
        portfolios.stream()
            .flatMap(risk -> risk.positions().stream().map(PositionRisk::symbol))
            .collect(Collectors.toSet());
    Set<String> flags =
        portfolios.stream()
            .flatMap(risk -> risk.flags().stream().map(flag -> flag.name()))
            .collect(Collectors.toSet());
    return new Report(
        portfolios,
        whole.limits().stream().filter(status -> scope.covers(status.limit().portfolio())).toList(),
        doubts(scope, whole.doubts(), held::contains, doubt -> flags.contains(doubt.name())));
  }

  /** The decision stands, even if a limit beyond the scope has made it. */
  public static PreTradeCheck check(Scope scope, PreTradeCheck whole) {
    List<LimitCheck> shown =
        whole.limits().stream().filter(check -> scope.covers(check.limit().portfolio())).toList();
    Decision decision = whole.decision();
    boolean isUnexplained =
        whole.reason() == null
            && decision != Decision.PASS
            && shown.size() < whole.limits().size()
            && shown.stream().noneMatch(check -> check.verdict() == decision);
    return new PreTradeCheck(
        decision, isUnexplained ? "a limit above your portfolios decides" : whole.reason(), shown);
  }

  /**
   * @param isHeld whether a portfolio within the scope holds a symbol
   * @param isFlagged whether one of them has a doubt's flag
   */
  static List<OpenDoubt> doubts(
      Scope scope, List<OpenDoubt> all, Predicate<String> isHeld, Predicate<Doubt> isFlagged) {
    if (scope.isAll()) {
      return all;
    }
    List<OpenDoubt> shown = new ArrayList<>();
    for (OpenDoubt open : all) {
      Doubt doubt = open.doubt();
      String symbol = open.symbol();
      OpenDoubt own =
          open.blinding(
              open.limits().stream()
                  .filter(name -> scope.covers(name.substring(0, name.indexOf('|'))))
                  .toList());
      if (open.portfolio() != null) {
        if (scope.covers(open.portfolio())) {
          shown.add(own);
        }
      } else if (doubt == Doubt.BEHIND) {
        shown.add(own);
      } else if (!own.limits().isEmpty()
          || (symbol == null ? isFlagged.test(doubt) : isHeld.test(symbol))) {
        shown.add(doubt.effect() == Doubt.Effect.BY_SIZE ? own : withoutOthersPart(own));
      }
    }
    return OpenDoubt.merge(shown);
  }

  /**
   * Its time may be when another book bought the instrument. With no symbol, its detail may name
   * another's load or market.
   */
  private static OpenDoubt withoutOthersPart(OpenDoubt open) {
    return new OpenDoubt(
        open.doubt(),
        open.symbol(),
        null,
        OpenDoubt.NOT_KNOWN,
        open.symbol() == null ? "" : open.detail(),
        open.dismissible(),
        new TreeSet<>(open.limits()));
  }
}
