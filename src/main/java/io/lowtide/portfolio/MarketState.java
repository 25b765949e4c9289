package io.lowtide.portfolio;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Denomination;
import io.lowtide.market.Estimate;
import io.lowtide.market.Profile;
import io.lowtide.market.Settings;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The market and the holdings at one time: all that a portfolio's figures follow from.
 *
 * @param profiles by symbol
 * @param estimates by symbol, each {@link InstrumentState#judged}
 * @param holdings books' own, with those that were closed during the day
 * @param staleClock the time against which instruments are stale
 * @param newestPrice the time against which prices and NAVs are old
 * @param date see {@link Portfolios#date}
 * @param doubts about a portfolio as a whole, which only a running engine knows
 */
public record MarketState(
    Map<String, Profile> profiles,
    Map<String, Estimate> estimates,
    @Nullable SuppliedCorrelations correlations,
    List<Holding> holdings,
    List<Nav> navs,
    List<Dismissal> dismissals,
    long staleClock,
    long newestPrice,
    int date,
    Set<Doubt> doubts) {

  /** With no doubts. */
  public MarketState(
      Map<String, Profile> profiles,
      Map<String, Estimate> estimates,
      @Nullable SuppliedCorrelations correlations,
      List<Holding> holdings,
      List<Nav> navs,
      List<Dismissal> dismissals,
      long staleClock,
      long newestPrice,
      int date) {
    this(
        profiles,
        estimates,
        correlations,
        holdings,
        navs,
        dismissals,
        staleClock,
        newestPrice,
        date,
        Set.of());
  }

  /** The whole market, and the holdings and NAVs of the portfolios that are wanted. */
  public static MarketState of(Portfolios portfolios, Predicate<String> wanted) {
    List<Portfolio> chosen =
        portfolios.all().stream().filter(portfolio -> wanted.test(portfolio.name())).toList();
    Map<String, Profile> profiles = new TreeMap<>();
    Map<String, Estimate> estimates = new TreeMap<>();
    for (InstrumentState instrument : portfolios.instruments()) {
      if (instrument.known) {
        profiles.put(instrument.symbol(), instrument.profile);
        estimates.put(instrument.symbol(), instrument.judged());
      }
    }
    return of(
        portfolios,
        profiles,
        estimates,
        chosen.stream().flatMap(Portfolio::holdings).distinct().toList(),
        chosen.stream()
            .flatMap(portfolio -> Stream.ofNullable(portfolios.statedNav(portfolio.name())))
            .toList());
  }

  private static MarketState of(
      Portfolios portfolios,
      Map<String, Profile> profiles,
      Map<String, Estimate> estimates,
      List<Holding> holdings,
      List<Nav> navs) {
    PriceDoubts prices = portfolios.prices();
    return new MarketState(
        profiles,
        estimates,
        portfolios.suppliedCorrelations(),
        holdings,
        navs,
        prices.dismissals().all(),
        prices.staleClock(),
        prices.newestPrice(),
        portfolios.date());
  }

  /** The same market, with one portfolio's holdings and NAV. */
  public MarketState withBooksOf(String name, Portfolios portfolios) {
    return ofOne(name, portfolios, profiles, estimates);
  }

  /** One portfolio, with only the symbols that its holdings or its NAV are valued from. */
  public static MarketState withOnlyItsMarket(
      String name, Portfolios portfolios, Settings settings) {
    Map<String, Profile> profiles = new HashMap<>();
    Map<String, Estimate> estimates = new HashMap<>();
    MarketState state = ofOne(name, portfolios, profiles, estimates);
    Queue<String> needed = new ArrayDeque<>();
    Stream.ofNullable(settings.model().benchmark()).forEach(needed::add);
    state.holdings.forEach(holding -> needed.add(holding.symbol()));
    state.navs.forEach(nav -> needed.addAll(ratesOf(nav, settings)));
    while (!needed.isEmpty()) {
      String symbol = needed.remove();
      if (portfolios.knows(symbol) && !profiles.containsKey(symbol)) {
        InstrumentState instrument = portfolios.instrument(symbol);
        profiles.put(symbol, instrument.profile);
        estimates.put(symbol, instrument.judged());
        instrument.sources().forEach(source -> needed.add(source.symbol()));
      }
    }
    return state;
  }

  private static MarketState ofOne(
      String name,
      Portfolios portfolios,
      Map<String, Profile> profiles,
      Map<String, Estimate> estimates) {
    Portfolio portfolio = portfolios.get(name);
    return of(
        portfolios,
        profiles,
        estimates,
        portfolio == null ? List.of() : portfolio.holdings().toList(),
        Stream.ofNullable(portfolios.statedNav(name)).toList());
  }

  private static List<String> ratesOf(Nav nav, Settings settings) {
    String base = Denomination.of(settings.currency()).main();
    return nav.currency() == null
        ? List.of()
        : List.of(nav.currency() + base, base + nav.currency());
  }

  public MarketState withHoldings(List<Holding> other) {
    return with(other, doubts);
  }

  /**
   * @param flagged whether the portfolio's record had a doubt's flag
   */
  public MarketState withDoubts(Predicate<Doubt> flagged) {
    return withDoubts(flagged, Doubt.REJECTED_INPUT, Doubt.LOAD_INCOMPLETE);
  }

  /** For a past state, which also keeps the doubts that the feed and the engine then gave. */
  public MarketState withPastDoubts(Predicate<Doubt> flagged) {
    return withDoubts(
        flagged,
        Doubt.REJECTED_INPUT,
        Doubt.LOAD_INCOMPLETE,
        Doubt.FEED_SILENT,
        Doubt.BEHIND,
        Doubt.HISTORY_LOADING);
  }

  private MarketState withDoubts(Predicate<Doubt> flagged, Doubt... kept) {
    return with(holdings, Stream.of(kept).filter(flagged).collect(Collectors.toSet()));
  }

  private MarketState with(List<Holding> held, Set<Doubt> open) {
    return new MarketState(
        profiles,
        estimates,
        correlations,
        held,
        navs,
        dismissals,
        staleClock,
        newestPrice,
        date,
        open);
  }

  /** Those of a portfolio itself and of the books below it, in order of symbol and book. */
  public List<Holding> holdingsOf(String portfolio) {
    return holdings.stream()
        .filter(holding -> (holding.book() + '/').startsWith(portfolio + '/'))
        .sorted(Comparator.comparing(Holding::symbol).thenComparing(Holding::book))
        .toList();
  }

  /** One portfolio as it stood, with as much of the market as it is valued from. */
  public Portfolios restore(String portfolio, Settings settings) {
    Portfolios restored = new Portfolios(settings);
    restored.holdDate(date);
    restored.setClocks(staleClock, newestPrice, 0);
    if (correlations != null) {
      restored.update(correlations);
    }
    dismissals.forEach(restored::dismiss);
    doubts.forEach(doubt -> restored.setDoubt(portfolio, doubt, true));
    Set<String> listed = new HashSet<>();
    Consumer<String> list = symbol -> list(symbol, restored, listed);
    Stream.ofNullable(settings.model().benchmark()).forEach(list);
    List<Holding> held = holdingsOf(portfolio);
    held.stream().map(Holding::symbol).forEach(list);
    held.forEach(holding -> restored.hold(portfolio, holding));
    for (Nav nav : navs) {
      if (nav.portfolio().equals(portfolio)) {
        ratesOf(nav, settings).forEach(list);
        restored.state(nav);
      }
    }
    return restored;
  }

  private void list(String symbol, Portfolios into, Set<String> listed) {
    if (listed.add(symbol)) {
      Profile profile = profiles.get(symbol);
      if (profile != null) {
        into.update(profile);
      }
      into.sourcesOf(symbol).forEach(source -> list(source, into, listed));
      into.update(into.instrument(symbol), estimates.getOrDefault(symbol, Estimate.NONE));
    }
  }
}
