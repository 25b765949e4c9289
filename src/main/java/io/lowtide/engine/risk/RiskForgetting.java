package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.portfolio.Portfolio;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Forgets what a risk partition no longer needs. It waits until no load holds anything back, since
 * that could be about what is to go.
 */
final class RiskForgetting {
  /** Each takes a tombstone for every minute of its chart. */
  private static final int PORTFOLIOS_A_COMMIT = 5;

  private final StageContext context;
  private final RiskEngine engine;
  private final MarketView market;
  private final BookKeeper books;
  private final TrackerStore trackers;
  private final Consumer<Portfolio> onForgotten;
  private final PrefixedStore<Boolean> storedSymbols;
  private final PrefixedStore<NewDay> storedDay;

  /** Those that the market has forgotten. One stays here for as long as something rests on it. */
  private final Set<String> symbols = new TreeSet<>();

  /** Most go before the next commit, and are never stored. */
  private final Set<String> unsaved = new HashSet<>();

  private final Timer shares;
  private boolean symbolsDue = true;

  /** Null once all that it allows has been forgotten. */
  private @Nullable NewDay day;

  RiskForgetting(
      StageContext context,
      RiskEngine engine,
      MarketView market,
      BookKeeper books,
      TrackerStore trackers,
      Consumer<Portfolio> onForgotten) {
    this.context = context;
    this.engine = engine;
    this.market = market;
    this.books = books;
    this.trackers = trackers;
    this.onForgotten = onForgotten;
    storedSymbols = context.backup(Store.RISK_STATE, "forgotten-symbol", Boolean.class);
    storedDay = context.backup(Store.RISK_STATE, "new-day", NewDay.class);
    storedSymbols.forEach((names, unused) -> symbols.add(names.get(0)));
    day = storedDay.get();
    shares = context.work(Timer.BEAT, () -> {});
  }

  void take(List<String> forgotten) {
    forgotten.stream().filter(symbols::add).forEach(unsaved::add);

    symbolsDue = true;
  }

  void take(NewDay begun) {
    day = begun;
    storedDay.put(begun);
    symbolsDue = true;
  }

  /** Call as a profile arrives, whether or not a load holds it back. */
  void keep(String symbol) {
    if (symbols.remove(symbol) && !unsaved.remove(symbol)) {
      storedSymbols.remove(symbol);
    }
  }

  /** Call before a commit, just after limits have been evaluated. */
  void advance(BooleanSupplier mayForget) {
    boolean working = (symbolsDue || day != null) && mayForget.getAsBoolean();
    if (working && day != null && forgetBooks(day)) {
      day = null;
      storedDay.remove();
    }
    if (working && symbolsDue) {
      symbolsDue = false;
      market
          .forget(symbols.stream().filter(symbol -> !books.needs(symbol)).toList())
          .forEach(this::keep);
      engine.portfolios().forgetBlankSymbols();
    }
    unsaved.forEach(symbol -> storedSymbols.put(true, symbol));
    unsaved.clear();
    shares.set(working && day != null);
  }

  /** Returns false if some are left for the next commit. */
  private boolean forgetBooks(NewDay begun) {
    // A partition that has not reached the day still counts older changes in the day's gain.
    long keptFrom = Math.min(begun.keptFrom(), market.clock().marketTime());
    books.forgetLimitsBefore(keptFrom);
    trackers.forgetEnded(begun).forEach(engine.limits()::forgetTracker);
    List<String> empty = books.forgetHoldingsBefore(keptFrom);
    empty.removeAll(engine.limits().portfoliosNeeded());
    empty.stream().limit(PORTFOLIOS_A_COMMIT).forEach(this::forgetPortfolio);
    return empty.size() <= PORTFOLIOS_A_COMMIT;
  }

  private void forgetPortfolio(String name) {
    onForgotten.accept(requireNonNull(engine.portfolios().get(name)));
    books.forgetPortfolio(name);
    engine.limits().forgetPortfolio(name);
    engine.portfolios().forgetPortfolio(name);
    context.outputs().portfolioForgotten(name);
  }
}
