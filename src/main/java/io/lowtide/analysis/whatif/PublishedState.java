package io.lowtide.analysis.whatif;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Dismissals;
import io.lowtide.doubts.Doubt;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Estimate;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import io.lowtide.market.Settings;
import io.lowtide.portfolio.MarketDay;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.portfolio.SuppliedCorrelations;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The market and the holdings as the engine has published them, from which sandboxes are made. One
 * thread gives it records, and any may read.
 */
public final class PublishedState implements DashboardOutputs {
  /** How many symbols with no price the warm sandbox may have been asked about. */
  private static final int MOST_UNKNOWN_SYMBOLS = 10_000;

  final Settings settings;
  final Map<String, Profile> profiles = new ConcurrentHashMap<>();
  final Map<String, Estimate> estimates = new ConcurrentHashMap<>();
  final Map<String, Nav> navs = new ConcurrentHashMap<>();
  final Map<List<String>, Dismissal> dismissals = new ConcurrentHashMap<>();

  /** By book, then symbol. */
  private final NavigableMap<String, Map<String, Holding>> books = new ConcurrentSkipListMap<>();

  /** By risk partition. */
  private final Map<Integer, Long> priceClocks = new ConcurrentHashMap<>();

  private final OrderFills fills = new OrderFills();
  private final SymbolTable<String> symbols = new SymbolTable<>(symbol -> symbol);

  /** Of the latest matrix only. */
  private final Map<String, double[]> loadings = new HashMap<>();

  private long matrix;

  final MarketDay day;

  /** Null until it is first used. */
  private @Nullable Sandbox warm;

  public PublishedState(Settings settings) {
    this.settings = settings;
    day = new MarketDay(settings);
  }

  /** A copy for one caller alone, at a cost that grows with its positions. */
  public Sandbox copy(Collection<String> portfolios, LiveLimits live) {
    Sandbox sandbox = new Sandbox(this);
    sandbox.open(portfolios, live);
    return sandbox;
  }

  /** The whole market and one portfolio's holdings, as they are now. */
  public synchronized MarketState state(String portfolio, LiveLimits live) {
    Portfolios dates = new Portfolios(settings);
    dates.reachDates(day);
    dates.reachTime(live.marketTime());
    int awaited = live.awaitedBy(portfolio).doubts();
    return new MarketState(
            Map.copyOf(profiles),
            Map.copyOf(estimates),
            suppliedCorrelations(),
            holdingsOf(portfolio).toList(),
            Stream.ofNullable(navs.get(portfolio)).toList(),
            List.copyOf(dismissals.values()),
            live.staleClock(),
            newestPrice(),
            dates.date())
        .withDoubts(
            doubt ->
                doubt == Doubt.REJECTED_INPUT
                    ? live.hasRejectedInput(portfolio)
                    : doubt.isIn(awaited));
  }

  /**
   * Lends the sandbox that is kept up to date as records come. They wait meanwhile.
   *
   * @param trial must be short, and take back every trade that it makes
   */
  public synchronized <T> T withWarmCopy(
      Collection<String> portfolios, LiveLimits live, Function<Sandbox, T> trial) {
    Sandbox sandbox = warm == null ? new Sandbox(this) : warm;
    // A trial that fails may leave its trades behind.
    warm = null;
    sandbox.open(portfolios, live);
    T result = trial.apply(sandbox);
    if (sandbox.symbolCount() < estimates.size() + MOST_UNKNOWN_SYMBOLS) {
      warm = sandbox;
    }
    return result;
  }

  @Override
  public synchronized void profile(Profile profile) {
    profiles.put(profile.symbol(), profile);
    day.closed(profile);
    if (warm != null) {
      warm.update(profile);
    }
  }

  @Override
  public void estimates(int page, EstimateBatch batch) {
    Map<String, Estimate> read = new HashMap<>();
    batch.forEach(symbols, read::put);
    read.forEach(
        (symbol, estimate) -> {
          if (!estimate.equals(estimates.get(symbol))) {
            estimate(symbol, estimate);
          }
        });
  }

  synchronized void estimate(String symbol, Estimate estimate) {
    estimates.put(symbol, estimate);
    Profile profile = profiles.get(symbol);
    if (profile != null) {
      day.priced(profile, estimate);
    }
    if (warm != null) {
      warm.update(symbol, estimate);
    }
  }

  @Override
  public synchronized void forgetSymbol(String symbol) {
    profiles.remove(symbol);
    estimates.remove(symbol);
    symbols.remove(symbol);
    warm = null;
  }

  @Override
  public synchronized void forgetHolding(String book, String symbol) {
    Map<String, Holding> its = books.get(book);
    if (its != null && its.remove(symbol) != null && its.isEmpty()) {
      books.remove(book);
    }
    warm = null;
  }

  /** Takes some rows of a matrix, or all. */
  @Override
  public synchronized void correlations(long of, SuppliedCorrelations rows) {
    if (of != matrix) {
      matrix = of;
      loadings.clear();
    }
    loadings.putAll(rows.loadings());
    warm = null;
  }

  synchronized @Nullable SuppliedCorrelations suppliedCorrelations() {
    return loadings.isEmpty() ? null : new SuppliedCorrelations(Map.copyOf(loadings));
  }

  @Override
  public synchronized void holding(Holding holding) {
    books
        .computeIfAbsent(holding.book(), book -> new ConcurrentHashMap<>())
        .put(holding.symbol(), holding);
    if (warm != null) {
      warm.update(holding);
    }
  }

  @Override
  public void orderFill(int partition, int slot, Fill fill) {
    fills.put(partition, slot, fill);
  }

  @Override
  public synchronized void nav(Nav nav) {
    navs.put(nav.portfolio(), nav);
    if (warm != null) {
      warm.update(nav);
    }
  }

  @Override
  public synchronized void dismissal(Dismissal dismissal) {
    dismissals.put(Dismissals.scopeOf(dismissal), dismissal);
    if (warm != null) {
      warm.update(dismissal);
    }
  }

  @Override
  public void priceClock(int partition, long time) {
    priceClocks.put(partition, time);
  }

  long newestPrice() {
    return priceClocks.values().stream().max(Long::compare).orElse(Nanos.NONE);
  }

  /** False until every risk partition has published its holdings, as just after an upgrade. */
  public boolean hasAllHoldings(int partitions) {
    return priceClocks.size() >= partitions;
  }

  /** Each is in the holdings before it is here. */
  public OrderFills fills() {
    return fills;
  }

  /** Those of a portfolio itself, and of the books below it. */
  Stream<Holding> holdingsOf(String portfolio) {
    return Stream.concat(
            Stream.ofNullable(books.get(portfolio)), below(portfolio).values().stream())
        .flatMap(book -> book.values().stream());
  }

  /** Whether it has had a position record or a fill of its own. */
  public boolean isBook(String portfolio) {
    return books.containsKey(portfolio);
  }

  /** By name. */
  public List<String> booksBelow(String portfolio) {
    return List.copyOf(below(portfolio).keySet());
  }

  /** Whether it has books below it, and holds nothing itself. */
  public boolean isOnlyAParent(String portfolio) {
    return !below(portfolio).isEmpty()
        && books.getOrDefault(portfolio, Map.of()).values().stream()
            .allMatch(holding -> holding.quantity() == 0);
  }

  private Map<String, Map<String, Holding>> below(String portfolio) {
    return books.subMap(portfolio + '/', portfolio + (char) ('/' + 1));
  }
}
