package io.lowtide.analysis.explain;

import static java.util.Objects.requireNonNull;

import io.lowtide.ledger.DayFills;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Denomination;
import io.lowtide.market.Estimate;
import io.lowtide.market.Profile;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.InstrumentState;
import io.lowtide.portfolio.MarketState;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.portfolio.SuppliedCorrelations;
import io.lowtide.products.OptionValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The states between two others, each with some inputs from the later and the rest from the
 * earlier. Time stands still in them, so their quantities and prices are in the shares of the
 * start.
 */
final class MixedStates {
  private final MarketState from;
  private final MarketState to;
  private final List<SymbolChange> symbols = new ArrayList<>();
  private final List<Holding> holdings = new ArrayList<>();

  MixedStates(Reading start, Reading end, Settings settings) {
    from = start.state();
    to = end.state();
    String portfolio = start.subject().portfolio();
    List<Holding> all = new ArrayList<>(from.holdingsOf(portfolio));
    all.addAll(to.holdingsOf(portfolio));
    Portfolios early =
        state(from.profiles(), from.estimates(), null, all).restore(portfolio, settings);
    Set<String> inUse = new HashSet<>();
    start.portfolios().instruments().forEach(each -> inUse.add(each.symbol()));
    List<InstrumentState> needed = new ArrayList<>(early.instruments());
    needed.addAll(end.portfolios().instruments());
    Set<String> rates = ratesOf(needed, settings);
    // The previous close is worked back from the returns, so they would change the day's gain.
    boolean movesHistory = start.subject().figure().measure() != Measure.DAY_PNL;
    Map<String, SymbolChange> bySymbol = new HashMap<>();
    for (String symbol : new TreeSet<>(needed.stream().map(InstrumentState::symbol).toList())) {
      SymbolChange change =
          new SymbolChange(
              sideOf(symbol, from, early, settings),
              sideOf(symbol, to, end.portfolios(), settings),
              rates.contains(symbol) ? Step.EXCHANGE_RATES : Step.PRICES,
              inUse.contains(symbol),
              movesHistory);
      symbols.add(change);
      bySymbol.put(symbol, change);
    }
    restateHoldings(portfolio, bySymbol, start.day(), end.day());
  }

  private static SymbolChange.Side sideOf(
      String symbol, MarketState state, Portfolios restored, Settings settings) {
    Profile profile = state.profiles().get(symbol);
    return new SymbolChange.Side(
        profile == null ? Profile.blank(symbol, settings) : profile,
        Objects.requireNonNullElse(state.estimates().get(symbol), Estimate.NONE),
        profile != null,
        restored.instrument(symbol).pricing().repricing() instanceof OptionValue option
            ? option.volatility()
            : Double.NaN);
  }

  /** Both pairs of each currency that an instrument or a NAV is in. */
  private Set<String> ratesOf(List<InstrumentState> instruments, Settings settings) {
    String base = Denomination.of(settings.currency()).main();
    return Stream.concat(
            instruments.stream().map(each -> each.profile().instrument().currency()),
            from.navs().stream().map(Nav::currency))
        .filter(Objects::nonNull)
        .map(code -> Denomination.of(code).main())
        .flatMap(code -> Stream.of(code + base, base + code))
        .collect(Collectors.toSet());
  }

  /** The later holdings, as if they had been traded on the first day. */
  private void restateHoldings(
      String portfolio, Map<String, SymbolChange> bySymbol, int firstDay, int lastDay) {
    boolean crossesDays = firstDay < lastDay;
    Map<List<String>, Holding> earlier = new LinkedHashMap<>();
    from.holdingsOf(portfolio).forEach(it -> earlier.put(List.of(it.book(), it.symbol()), it));
    for (Holding later : to.holdingsOf(portfolio)) {
      Holding held = requireNonNull(bySymbol.get(later.symbol())).inEarlierShares(later);
      Holding before = earlier.remove(List.of(held.book(), held.symbol()));
      DayFills fills = held.fills();
      if (crossesDays) {
        fills = fills.on(lastDay);
        fills =
            new DayFills(firstDay, fills.quantity(), fills.cost(), fills.unpriced())
                .plus(before == null ? DayFills.NONE : before.fills().on(firstDay));
      }
      holdings.add(with(held, held.quantity(), fills));
    }
    // What a closed position made counts until its day ends, which is in the last step.
    for (Holding closed : earlier.values()) {
      if (crossesDays && closed.fills().on(firstDay).hasPrices()) {
        holdings.add(with(closed, 0, closed.fills()));
      }
    }
  }

  private static Holding with(Holding it, double quantity, DayFills fills) {
    return new Holding(
        it.book(), it.symbol(), quantity, it.time(), it.heldSince(), it.excluded(), fills);
  }

  /** For any step but the last. */
  MarketState after(Step step) {
    Map<String, Profile> profiles = new HashMap<>();
    Map<String, Estimate> estimates = new HashMap<>();
    for (SymbolChange change : symbols) {
      profiles.put(change.symbol(), change.profileAfter(step));
      estimates.put(change.symbol(), change.estimateAfter(step));
    }
    return state(
        profiles,
        estimates,
        step.includes(Step.CORRELATIONS) ? to.correlations() : from.correlations(),
        holdings);
  }

  private MarketState state(
      Map<String, Profile> profiles,
      Map<String, Estimate> estimates,
      @Nullable SuppliedCorrelations correlations,
      List<Holding> held) {
    return new MarketState(
        profiles,
        estimates,
        correlations,
        held,
        from.navs(),
        from.dismissals(),
        from.staleClock(),
        from.newestPrice(),
        from.date());
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<String> split =
        symbols.stream().filter(SymbolChange::isSplit).map(SymbolChange::symbol).toList();
    if (!split.isEmpty()) {
      notes.add(
          "After a split, these are given in the shares of the start: "
              + Reading.some(split)
              + ".");
    }
    List<String> added =
        symbols.stream()
            .filter(SymbolChange::entersWithHoldings)
            .map(SymbolChange::symbol)
            .toList();
    if (!added.isEmpty()) {
      notes.add(
          "With no price at the start, these enter the holdings as they are at the end: "
              + Reading.some(added)
              + ".");
    }
    return notes;
  }
}
