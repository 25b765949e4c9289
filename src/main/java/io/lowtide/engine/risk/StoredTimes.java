package io.lowtide.engine.risk;

import io.lowtide.doubts.Doubt;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.history.StoredPortfolio;
import io.lowtide.engine.history.StoredPortfolio.Occasion;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.limits.Awaited;
import io.lowtide.limits.DoubtList;
import io.lowtide.limits.LimitEvaluation;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Settings;
import io.lowtide.measures.Flag;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The portfolios that wait to be stored. They are stored as they then stand, so no input may be
 * applied meanwhile.
 */
final class StoredTimes {
  // A larger market is cut down to what the portfolio is valued from.
  private static final int WHOLE_MARKET_AT_DAY_END = 5_000;
  private static final int WHOLE_MARKET_OTHERWISE = 500;

  private final Settings settings;
  private final RiskEngine engine;
  private final @Nullable HistoryOutputs history;
  private final Predicate<String> inDoubt;
  private final PrefixedStore<StoredPortfolio.When> stored;

  // By portfolio and occasion.
  private final Map<List<String>, StoredPortfolio.When> due = new LinkedHashMap<>();
  private final Map<List<String>, StoredPortfolio.When> saved = new HashMap<>();

  /** Taken once for all that one {@link #write} stores. */
  private @Nullable MarketState wholeMarket;

  /**
   * @param history null if none is kept
   */
  StoredTimes(
      StageContext context,
      RiskEngine engine,
      @Nullable HistoryOutputs history,
      Predicate<String> inDoubt) {
    this.settings = context.config().settings();
    this.engine = engine;
    this.history = history;
    this.inDoubt = inDoubt;
    stored = context.backup(Store.RISK_STATE, "due-stored-time", StoredPortfolio.When.class);
    stored.forEach(saved::put);
    saved.forEach((names, when) -> add(names.get(0), when));
  }

  void add(String portfolio, StoredPortfolio.When when) {
    if (history != null) {
      due.merge(
          List.of(portfolio, when.occasion().name()),
          when,
          (first, second) -> first.incidentTime() > second.incidentTime() ? first : second);
    }
  }

  void addAll(StoredPortfolio.When when) {
    engine.names().forEach(name -> add(name, when));
  }

  boolean hasWaiting() {
    return !due.isEmpty();
  }

  /** Writes until about this many positions and limits have been done, and returns how many. */
  int write(int most) {
    if (history == null || due.isEmpty() || most <= 0) {
      return 0;
    }
    wholeMarket = null;
    int done = 0;
    for (var queue = due.entrySet().iterator(); done < most && queue.hasNext(); ) {
      Map.Entry<List<String>, StoredPortfolio.When> next = queue.next();
      StoredPortfolio portfolio = take(next.getKey().get(0), next.getValue());
      queue.remove();
      history.storedTime(portfolio);
      done += 1 + portfolio.state().holdings().size() + portfolio.limits().size();
    }
    return done;
  }

  /** Its limits are judged as a report judges them, with no past. */
  private StoredPortfolio take(String name, StoredPortfolio.When when) {
    Portfolios portfolios = engine.portfolios();
    Portfolio portfolio = portfolios.get(name);
    Awaited awaited = engine.awaitedBy(name);
    List<LimitStatus> limits =
        engine.limits().inForceOn(name).stream()
            .map(limit -> LimitEvaluation.statuses(limit, any -> null, portfolios, awaited))
            .flatMap(List::stream)
            .sorted(LimitStatus.BY_NAME)
            .toList();
    return new StoredPortfolio(
        name,
        when,
        portfolio == null ? null : portfolio.value().with(Flag.of(Doubt.in(awaited.doubts()))),
        inDoubt.test(name),
        limits,
        DoubtList.of(name, portfolios, limits),
        stateOf(name, when.occasion()));
  }

  private MarketState stateOf(String name, Occasion occasion) {
    Portfolios portfolios = engine.portfolios();
    if (portfolios.knowsMoreThan(
        occasion == Occasion.DAY_END ? WHOLE_MARKET_AT_DAY_END : WHOLE_MARKET_OTHERWISE)) {
      return MarketState.withOnlyItsMarket(name, portfolios, settings);
    }
    if (wholeMarket == null) {
      wholeMarket = MarketState.of(portfolios, any -> false);
    }
    return wholeMarket.withBooksOf(name, portfolios);
  }

  void save() {
    if (!saved.equals(due)) {
      saved.keySet().stream()
          .filter(names -> !due.containsKey(names))
          .forEach(names -> stored.remove(names.toArray(String[]::new)));
      due.forEach(
          (names, when) -> {
            if (!when.equals(saved.get(names))) {
              stored.put(when, names.toArray(String[]::new));
            }
          });
      saved.clear();
      saved.putAll(due);
    }
  }
}
