package io.lowtide.engine.risk;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Limit;
import io.lowtide.portfolio.Portfolios;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells the market of the symbols that limits name, and of those that holdings are valued from, so
 * that it follows them and never forgets them. An option known by its symbol has no record to say
 * so.
 */
final class NeededSymbols {
  private final StageContext context;
  private final Portfolios portfolios;
  private final Set<String> told = new HashSet<>();

  NeededSymbols(StageContext context, Portfolios portfolios) {
    this.context = context;
    this.portfolios = portfolios;
  }

  void add(Holding holding) {
    if (holding.quantity() != 0) {
      portfolios
          .instrument(holding.symbol())
          .profile()
          .instrument()
          .terms()
          .references()
          .forEach(this::tell);
    }
  }

  void add(Limit limit) {
    if (limit.symbol() != null) {
      tell(limit.symbol());
    }
  }

  boolean contains(String symbol) {
    return told.contains(symbol);
  }

  private void tell(String symbol) {
    if (told.add(symbol)) {
      context.send(
          Hop.TO_MARKET, context.partitionOf(symbol), new ToMarket.Referenced(symbol, false));
    }
  }
}
