package io.lowtide.portfolio;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Denomination;
import io.lowtide.market.Estimate;
import io.lowtide.market.Instrument;
import io.lowtide.market.MinutePrices;
import io.lowtide.market.Nanos;
import io.lowtide.market.ProductTerms;
import io.lowtide.market.Profile;
import io.lowtide.market.Settings;
import io.lowtide.measures.Formulas;
import io.lowtide.products.Leg;
import io.lowtide.products.Pricer;
import io.lowtide.products.Product;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A set of portfolios over one view of the market. A change revalues only what it touches. */
public final class Portfolios {
  private final Settings settings;
  private final Formulas formulas;
  private final Function<Instrument, @Nullable Product> otherProducts;
  private final Loadings loadings = new Loadings();
  private final Map<String, InstrumentState> instruments = new HashMap<>();
  private final Map<String, CurrencyFactor> currencies = new HashMap<>();
  private final Map<String, Portfolio> portfolios = new TreeMap<>();
  private final List<Portfolio> changed = new ArrayList<>();

  /** Instruments that several ticks may move, so that each is valued once for all of them. */
  private final List<InstrumentState> outdated = new ArrayList<>();

  private final PriceDoubts prices;
  private final Navs navs = new Navs(this::markChanged);

  private final Set<InstrumentState> bonds = new LinkedHashSet<>();

  private final MarketDay day;

  // The doubts about portfolios as a whole, as bits. A name need not have a portfolio yet.
  private final Map<String, Integer> ownDoubts = new HashMap<>();
  private int doubtsOfAll;

  /** By portfolio, the book and symbol of each holding that was left out on purpose. */
  private final Map<String, Set<List<String>>> excluded = new HashMap<>();

  private int symbolsKnown;
  private long judgements;

  public Portfolios(Settings settings) {
    this(settings, instrument -> null);
  }

  /**
   * @param otherProducts gives a product in place of the one that an instrument's terms give, or
   *     null
   */
  Portfolios(Settings settings, Function<Instrument, @Nullable Product> otherProducts) {
    this.otherProducts = otherProducts;
    this.settings = settings;
    this.prices = new PriceDoubts(settings);
    this.day = new MarketDay(settings);
    this.formulas = new Formulas(settings);
  }

  public Formulas formulas() {
    return formulas;
  }

  /** Null if it has never had a position or a fill. */
  public @Nullable Portfolio get(String name) {
    catchUp();
    return portfolios.get(name);
  }

  /** By name. */
  public Collection<Portfolio> all() {
    catchUp();
    return portfolios.values();
  }

  /** Gives each portfolio that has changed since the last call. */
  public void takeChanged(Consumer<Portfolio> action) {
    catchUp();
    for (int i = 0; i < changed.size(); i++) {
      changed.get(i).markSeen();
      action.accept(changed.get(i));
    }
    changed.clear();
  }

  /** The instrument, which is blank until its estimates arrive. */
  public InstrumentState instrument(String symbol) {
    InstrumentState instrument = instruments.get(symbol);
    if (instrument == null) {
      instrument =
          new InstrumentState(
              Profile.blank(symbol, settings), settings.model().minHistory(), prices);
      instruments.put(symbol, instrument);
      String benchmark = settings.model().benchmark();
      instrument.benchmark = benchmark == null ? null : instrument(benchmark);
      define(instrument);
      instrument.reprice();
    }
    return instrument;
  }

  /** Drops an instrument unless something here rests on it, and returns whether it is gone. */
  public boolean forgetSymbol(String symbol) {
    catchUp();
    InstrumentState instrument = instruments.get(symbol);
    if (instrument == null) {
      return true;
    }
    if (instrument.positions.length > 0
        || !instrument.dependants.isEmpty()
        || instrument.rateOf != null
        || symbol.equals(settings.model().benchmark())) {
      return false;
    }
    instrument.sources().forEach(source -> source.dependants.remove(instrument));
    bonds.remove(instrument);
    instruments.remove(symbol);
    return true;
  }

  /** Drops the instruments that the market has said nothing of, and that nothing here rests on. */
  @SuppressWarnings("ReferenceEquality") // Any estimate that was sent is another object.
  public void forgetBlankSymbols() {
    instruments.values().stream()
        .filter(each -> !each.known && each.estimate == Estimate.NONE && each.minutePrices == null)
        .map(InstrumentState::symbol)
        .toList()
        .forEach(this::forgetSymbol);
  }

  /** For a holding that was closed before the present day. */
  public void forgetHolding(String name, String book, String symbol) {
    Portfolio portfolio = portfolios.get(name);
    if (portfolio != null) {
      portfolio.forget(book, symbol);
    }
  }

  /** For one that {@link Portfolio#isEmpty}, and has not changed since {@link #takeChanged}. */
  public void forgetPortfolio(String name) {
    portfolios.remove(name);
  }

  /** With those that are only named by others, and still blank. */
  public Collection<InstrumentState> instruments() {
    return instruments.values();
  }

  @Nullable SuppliedCorrelations suppliedCorrelations() {
    return loadings.supplied();
  }

  /** For a copy of a past state: sets the {@link #date}, which no price then moves. */
  void holdDate(int date) {
    day.hold(date);
  }

  /** The other symbols that an instrument is valued from: its factors and exchange rates. */
  public List<String> sourcesOf(String symbol) {
    return instrument(symbol).sources().stream().map(InstrumentState::symbol).toList();
  }

  /** Sets one book's holding within a portfolio, which is that book or a parent of it. */
  public void hold(String portfolio, Holding holding) {
    catchUp();
    noteExclusion(portfolio, holding);
    if (!holding.hasRecords()) {
      return;
    }
    InstrumentState instrument = instrument(holding.symbol());
    if (instrument.positions.length == 0) {
      findLoadings(instrument);
      instrument.reprice();
    }
    portfolios.computeIfAbsent(portfolio, this::create).hold(holding, instrument);
  }

  private void noteExclusion(String name, Holding holding) {
    if (!holding.excluded() && !excluded.containsKey(name)) {
      return;
    }
    Set<List<String>> its = excluded.computeIfAbsent(name, unused -> new HashSet<>());
    List<String> key = List.of(holding.book(), holding.symbol());
    if (holding.excluded()) {
      its.add(key);
    } else if (its.remove(key) && its.isEmpty()) {
      excluded.remove(name);
    }
    Portfolio portfolio = portfolios.get(name);
    if (portfolio != null) {
      portfolio.setHoldingsExcluded(!its.isEmpty());
    }
  }

  private Portfolio create(String name) {
    Portfolio portfolio = new Portfolio(name, settings, formulas, navs, changed::add);
    if (day.date() != Integer.MIN_VALUE) {
      portfolio.beginDay(day.date());
    }
    portfolio.setOwnDoubts(doubtsOf(name));
    portfolio.setHoldingsExcluded(excluded.containsKey(name));
    return portfolio;
  }

  public void update(InstrumentState instrument, Estimate estimate) {
    instrument.estimate = estimate;
    instrument.doubts = prices.judge(instrument);
    revalue(instrument);
  }

  /**
   * The portfolios are up to date again by the time that any is asked for here.
   *
   * @param heardAt the wall clock when the ticks behind it came
   */
  public void ticked(InstrumentState instrument, Estimate estimate, long heardAt) {
    if (estimate.time() > instrument.tickHeard && estimate.staleAt() != Nanos.NEVER) {
      instrument.tickHeard = estimate.time();
      instrument.feed.heard(estimate.time(), heardAt);
    }
    instrument.estimate = estimate;
    instrument.doubts = prices.judge(instrument);
    moved(instrument);
  }

  public void update(Profile profile) {
    catchUp();
    InstrumentState instrument = instrument(profile.symbol());
    List<InstrumentState> affected = new ArrayList<>(instrument.dependants);
    affected.add(0, instrument);
    affected.forEach(Portfolios::withdraw);
    boolean newRecord = !profile.instrument().equals(instrument.profile.instrument());
    instrument.take(profile);
    for (int i = 0; newRecord && i < instrument.positions.length; i++) {
      instrument.positions[i].portfolio.sortAgain(instrument.positions[i]);
    }
    instrument.doubts = prices.judge(instrument);
    symbolsKnown += instrument.known ? 0 : 1;
    instrument.known = true;
    instrument.loading = null;
    if (instrument.rateOf != null) {
      instrument.rateOf.takeHistory();
    }
    if (profile.instrument().terms() instanceof ProductTerms.Bond) {
      bonds.add(instrument);
    }
    instrument.noteDate(day.date());
    affected.forEach(this::redefine);
    revalue(instrument);
    if (day.closed(profile)) {
      beginDay();
    }
    if (loadings.isSparse()) {
      renewLoadings();
    }
    if (profile.symbol().equals(settings.model().benchmark())) {
      revalueAll();
      portfolios.values().forEach(Portfolio::markChanged);
    }
  }

  /**
   * Takes an underlying's minutes. Its options are valued by them at its next estimate.
   *
   * @param changed told of each minute that is new or different, and with null of each that expires
   */
  public void update(
      String symbol,
      List<MinutePrices> minutes,
      BiConsumer<Integer, @Nullable MinutePrices> changed) {
    InstrumentState instrument = instrument(symbol);
    if (instrument.minutePrices == null) {
      instrument.minutePrices = new UnderlyingPrices();
    }
    instrument.minutePrices.add(minutes, changed);
  }

  private static void withdraw(InstrumentState instrument) {
    for (NetPosition position : instrument.positions) {
      position.portfolio.withdraw(position);
    }
  }

  private void redefine(InstrumentState instrument) {
    define(instrument);
    if (instrument.positions.length > 0) {
      findLoadings(instrument);
    }
  }

  public void update(SuppliedCorrelations correlations) {
    catchUp();
    loadings.supply(correlations);
    renewLoadings();
    portfolios.values().forEach(Portfolio::markChanged);
  }

  /**
   * Sets the times by which prices are judged. They may go back as well as forward.
   *
   * @param staleClock the time against which instruments are stale
   * @param newestPrice the time against which prices are old
   */
  public void setClocks(long staleClock, long newestPrice, long wallClock) {
    if (prices.setClocks(staleClock, newestPrice, wallClock)) {
      judgeAll(false);
    }
    if (newestPrice != Nanos.NONE) {
      navs.setOldBefore(newestPrice - settings.model().oldAfter().toNanos());
    }
  }

  /** Takes the time of the newest tick. */
  public void reachTime(long marketTime) {
    if (day.reachTime(marketTime)) {
      beginDay();
    }
  }

  /**
   * The date that the day's gain is counted in; {@link Integer#MIN_VALUE} before the first price.
   */
  public int date() {
    return day.date();
  }

  /**
   * For a copy that is not given every instrument: takes the dates of another's closes and prices.
   */
  public void reachDates(MarketDay other) {
    if (day.reach(other)) {
      beginDay();
    }
  }

  private void beginDay() {
    portfolios.values().forEach(portfolio -> portfolio.beginDay(day.date()));
    for (InstrumentState bond : bonds) {
      if (bond.noteDate(day.date())) {
        revalue(bond);
      }
    }
  }

  /**
   * Takes a stated NAV, and returns false if a newer one is known. The portfolio need not exist
   * yet.
   */
  public boolean state(Nav nav) {
    String base = Denomination.of(settings.currency()).main();
    String code = nav.currency();
    return navs.put(nav, code == null || code.equals(base) ? null : currency(code, base));
  }

  /** The newest that has been stated, however old; null with none. */
  public @Nullable Nav statedNav(String portfolio) {
    return navs.newest(portfolio);
  }

  private void markChanged(String name) {
    Portfolio portfolio = portfolios.get(name);
    if (portfolio != null) {
      portfolio.markChanged();
    }
  }

  /** Returns whether it may end a doubt that no earlier one has. */
  public boolean dismiss(Dismissal dismissal) {
    boolean newer = prices.dismissals().add(dismissal);
    if (newer) {
      judgeAll(true);
    }
    return newer;
  }

  private void judgeAll(boolean withSplits) {
    for (InstrumentState instrument : instruments.values()) {
      int before = instrument.doubts;
      instrument.doubts = prices.judge(instrument);
      if (instrument.doubts != before
          || (withSplits && instrument.estimate.quality().splitAt() != Nanos.NONE)) {
        judgements++;
        revalue(instrument);
      }
    }
  }

  /** Rises whenever the doubts about a price change with no new estimate. */
  public long judgements() {
    return judgements;
  }

  public PriceDoubts prices() {
    return prices;
  }

  /** Whether the market has had a tick, a bar or a record of a symbol. */
  public boolean knows(String symbol) {
    InstrumentState instrument = instruments.get(symbol);
    return instrument != null && instrument.known;
  }

  public boolean knowsMoreThan(int symbols) {
    return instruments.values().stream()
        .filter(each -> each.known)
        .skip(symbols)
        .findAny()
        .isPresent();
  }

  /** Rises with each symbol that it comes to {@link #knows know}. */
  public int symbolsKnown() {
    return symbolsKnown;
  }

  /** Begins or ends a doubt about a portfolio as a whole. */
  public void setDoubt(String name, Doubt doubt, boolean holds) {
    ownDoubts.put(name, (ownDoubts.getOrDefault(name, 0) & ~doubt.bit()) | doubt.bitIf(holds));
    ownDoubts.remove(name, 0);
    Portfolio portfolio = portfolios.get(name);
    if (portfolio != null) {
      portfolio.setOwnDoubts(doubtsOf(name));
    }
  }

  public void setDoubtOfAll(Doubt doubt, boolean holds) {
    doubtsOfAll = (doubtsOfAll & ~doubt.bit()) | doubt.bitIf(holds);
    portfolios.forEach((name, portfolio) -> portfolio.setOwnDoubts(doubtsOf(name)));
  }

  private int doubtsOf(String name) {
    return doubtsOfAll | ownDoubts.getOrDefault(name, 0);
  }

  /** Gives each doubt about positions, with the portfolios that it concerns. */
  public void describeDoubts(BiConsumer<OpenDoubt, List<String>> out) {
    catchUp();
    if (portfolios.values().stream().anyMatch(portfolio -> portfolio.doubts() != 0)) {
      instruments.values().forEach(instrument -> prices.describe(instrument, out));
    }
  }

  private void revalue(InstrumentState instrument) {
    moved(instrument);
    catchUp();
  }

  /** Indexed loops, because an iterator would allocate on the tick path. */
  private void moved(InstrumentState instrument) {
    boolean newDay = false;
    if (instrument.estimate.time() >= instrument.dateEnd) {
      instrument.dateEnd = day.endOfDate(instrument.profile, instrument.estimate);
      newDay = day.priced(instrument.profile, instrument.estimate);
    }
    if (instrument.rateOf != null) {
      follow(instrument.rateOf);
    }
    if (instrument.hasSources) {
      putOff(instrument);
    } else {
      revaluePositions(instrument);
    }
    for (int i = 0; instrument.hasDependants && i < instrument.dependants.size(); i++) {
      putOff(instrument.dependants.get(i));
    }
    if (newDay) {
      beginDay();
    }
  }

  private void putOff(InstrumentState instrument) {
    if (!instrument.outdated) {
      instrument.outdated = true;
      outdated.add(instrument);
    }
  }

  private void catchUp() {
    for (int i = 0; i < outdated.size(); i++) {
      outdated.get(i).outdated = false;
      revaluePositions(outdated.get(i));
    }
    outdated.clear();
  }

  /** Its pair's first price, or one that grows old, may put the other pair's history in use. */
  private void follow(CurrencyFactor currency) {
    if (currency.hasOtherHistory()) {
      List<InstrumentState> affected =
          Stream.concat(
                  Stream.of(currency.direct, currency.inverse), currency.direct.dependants.stream())
              .filter(each -> each.currency == currency)
              .distinct()
              .toList();
      affected.forEach(Portfolios::withdraw);
      currency.takeHistory();
      currency.takeEstimate();
      affected.forEach(this::redefine);
      affected.forEach(Portfolios::revaluePositions);
    } else {
      currency.takeEstimate();
    }
    if (currency.convertsNavs) {
      navs.rateMoved(currency);
    }
  }

  private static void revaluePositions(InstrumentState instrument) {
    instrument.prefetch();
    instrument.reprice();
    boolean split = instrument.followSplits();
    for (NetPosition position : instrument.positions) {
      if (split) {
        position.restate();
      }
      position.portfolio.revalue(position);
    }
  }

  /** Applies the terms in its profile: its currency, its multiplier and its product. */
  private void define(InstrumentState instrument) {
    Instrument terms = instrument.profile.instrument();
    String base = Denomination.of(settings.currency()).main();
    String own = Denomination.of(Objects.requireNonNullElse(terms.currency(), base)).main();
    instrument.currency = own.equals(base) ? null : currency(own, base);
    List<InstrumentState> named = new ArrayList<>();
    Product product = otherProducts.apply(terms);
    if (product == null) {
      product =
          Product.of(
              terms,
              symbol -> {
                named.add(instrument(symbol));
                return instrument(symbol).profile;
              },
              settings);
    }
    Stream<String> read =
        product instanceof Pricer pricer
            ? Stream.concat(pricer.legs().stream().map(Leg::symbol), pricer.alsoReads().stream())
            : Stream.empty();
    instrument.define(
        product, read.map(this::instrument).toArray(InstrumentState[]::new), named, settings);
  }

  private CurrencyFactor currency(String code, String base) {
    CurrencyFactor currency = currencies.get(code);
    if (currency == null) {
      currency =
          new CurrencyFactor(
              code, instrument(code + base), instrument(base + code), settings.model());
      currencies.put(code, currency);
      currency.direct.rateOf = currency;
      currency.inverse.rateOf = currency;
    }
    return currency;
  }

  private void findLoadings(InstrumentState held) {
    for (InstrumentState factor : held.factors) {
      if (factor.loading == null) {
        factor.loading = loadings.of(factor.profile);
      }
    }
    CurrencyFactor currency = held.currency;
    if (currency != null && currency.loading == null && settings.model().fxRisk()) {
      currency.loading = loadings.ofCurrency(currency.profile(), currency.inverse.symbol());
    }
  }

  private void renewLoadings() {
    instruments.values().forEach(each -> each.loading = null);
    currencies.values().forEach(each -> each.loading = null);
    loadings.layOutAfresh(
        () ->
            instruments.values().stream()
                .filter(each -> each.positions.length > 0)
                .forEach(this::findLoadings));
    revalueAll();
  }

  /** For a change to what every sum was made with: the loadings, or the benchmark. */
  private void revalueAll() {
    instruments.values().forEach(InstrumentState::reprice);
    portfolios.values().forEach(Portfolio::rebuildSums);
  }
}
