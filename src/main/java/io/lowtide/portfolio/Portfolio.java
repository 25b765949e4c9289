package io.lowtide.portfolio;

import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Formulas;
import io.lowtide.measures.Measure;
import io.lowtide.measures.PortfolioFacts;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.Valuation;
import io.lowtide.measures.ValuedPortfolio;
import io.lowtide.products.Exposure;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A book or a parent of books, with their quantities netted, as the market moves. */
public final class Portfolio {
  private final String name;
  private final Formulas formulas;
  private final Consumer<Portfolio> onChange;
  private final Navs navs;

  private final ValuedPortfolio<NetPosition> book;

  /** Null if it is netted. */
  private final @Nullable Sides sides;

  /** False after a change, until a figure is asked for. */
  private boolean factsKnown;

  /** The market's date, from whose start the day's gain is counted. */
  private int day = Integer.MIN_VALUE;

  /**
   * That of its newest fill with a price, if that is later: its day has then begun before any tick.
   */
  private int tradedDay = Integer.MIN_VALUE;

  private long holdingsTime = Nanos.NONE;
  private boolean changed;
  private boolean holdingsExcluded;

  /** The {@link Doubt#bit}s that are about it as a whole. */
  private int ownDoubts;

  private @Nullable PortfolioRisk risk;

  /**
   * @param onChange told of the first change after each {@link #markSeen}
   */
  Portfolio(
      String name, Settings settings, Formulas formulas, Navs navs, Consumer<Portfolio> onChange) {
    this.name = name;
    this.formulas = formulas;
    this.onChange = onChange;
    this.navs = navs;

    book = new ValuedPortfolio<>(formulas);
    sides = settings.isNetted(name) ? null : new Sides(name, settings);
  }

  public String name() {
    return name;
  }

  /** The time of the newest input behind its figures. */
  public long time() {
    long time = holdingsTime;
    for (NetPosition position : book.positions()) {
      if (position.netQuantity != 0) {
        time = Math.max(time, position.instrument.time);
      }
    }
    return time;
  }

  public boolean isComplete() {
    return book.sums().isComplete();
  }

  /** Its own doubts and those of all its positions, however small, as {@link Doubt#bit}s. */
  public int doubts() {
    return ownDoubts | book.sums().doubts();
  }

  /**
   * Those of its doubts that a figure cannot be trusted under.
   *
   * @param symbol of a position whose own doubts count whatever its size; null for none
   */
  public int blindingDoubts(@Nullable String symbol) {
    int all = doubts();
    if ((all & Doubt.BY_SIZE) == 0
        || book.sums().doubtfulShare() > formulas.model().staleTolerance()) {
      return all;
    }
    int blinding = (all & ~Doubt.BY_SIZE) | ownDoubts;
    return symbol == null
        ? blinding
        : blinding | doubtsOf(symbol) | doubtsOf(symbol + PortfolioFacts.SHORT_SIDE);
  }

  private int doubtsOf(String key) {
    NetPosition position = book.get(key);
    return position == null ? 0 : position.doubts();
  }

  void setOwnDoubts(int bits) {
    if (bits != ownDoubts) {
      ownDoubts = bits;
      markChanged();
    }
  }

  /** Whether the user has left some of its holdings out on purpose. */
  public boolean hasHoldingsExcluded() {
    return holdingsExcluded;
  }

  void setHoldingsExcluded(boolean any) {
    if (any != holdingsExcluded) {
      holdingsExcluded = any;
      markChanged();
    }
  }

  /** No book of it holds anything or has left anything out, and it has no doubt. */
  public boolean isEmpty() {
    return book.positions().isEmpty() && !holdingsExcluded && ownDoubts == 0;
  }

  /** Open positions, by symbol. */
  public List<Exposure> exposures() {
    List<Exposure> exposures = new ArrayList<>(book.positions().size());
    for (NetPosition position : book.positions()) {
      if (position.netQuantity != 0) {
        exposures.add(position.snapshot());
      }
    }
    return exposures;
  }

  /**
   * Null if the position is not open.
   *
   * @param key see {@link PortfolioFacts#keyOf}
   */
  public @Nullable Exposure exposure(String key) {
    NetPosition position = book.get(key);
    return position == null || position.netQuantity == 0 ? null : position.snapshot();
  }

  /**
   * Its books' holdings, with those closed during the day. One of no symbol says that it has been
   * emptied, or that some were excluded.
   */
  public Stream<Holding> holdings() {
    List<Holding> all = book.positions().stream().flatMap(NetPosition::withClosed).toList();
    return all.isEmpty() || holdingsExcluded
        ? Stream.concat(
            all.stream(),
            Stream.of(new Holding(name, "", 0, holdingsTime, holdingsTime, holdingsExcluded)))
        : all.stream();
  }

  /** Whether it has an open position in a symbol, on either side. */
  public boolean holds(String symbol) {
    return exposure(symbol) != null || exposure(symbol + PortfolioFacts.SHORT_SIDE) != null;
  }

  /** Every figure, from scratch: its cost grows with the number of positions. */
  public PortfolioRisk value() {
    if (risk == null) {
      risk = valueLater().get();
    }
    return risk;
  }

  /** Takes a copy, which is cheap, and gives the present {@link #value} whenever it is asked. */
  public Supplier<PortfolioRisk> valueLater() {
    PortfolioRisk known = risk;
    if (known != null) {
      return () -> known;
    }
    PortfolioFacts now = facts();
    long time = time();
    List<Exposure> exposures = withClosed(UnaryOperator.identity());
    Set<Flag> flags = Flag.of(Doubt.in(ownDoubts), holdingsExcluded);
    return () -> Valuation.of(name, time, exposures, now, formulas).with(flags);
  }

  /** Its positions with their running sums, from which any figure of it or of a slice is read. */
  public ValuedPortfolio<?> valued() {
    if (!factsKnown) {
      factsKnown = true;
      if (book.sums().needsRebuilding()) {
        book.rebuild();
      }
      book.setFacts(facts());
    }
    return book;
  }

  /** From scratch, with each position changed in some way. */
  public ValuedPortfolio<?> valuedWith(UnaryOperator<Exposure> change) {
    PortfolioFacts now = facts();
    return ValuedPortfolio.of(withClosed(change), now, formulas);
  }

  private List<Exposure> withClosed(UnaryOperator<Exposure> change) {
    return book.positions().stream().map(NetPosition::snapshot).map(change).toList();
  }

  /**
   * One figure, from running sums where it has them; NaN if it cannot be computed. A position that
   * is not open measures 0.
   *
   * @param symbol null for the whole portfolio
   */
  public double measure(Measure measure, @Nullable String symbol) {
    return symbol == null
        ? measure.of(valued().sums())
        : valued().measure(measure, symbol, Math::max);
  }

  private PortfolioFacts facts() {

    double nav = navs.of(name);
    int date = day == Integer.MIN_VALUE ? Integer.MAX_VALUE : Math.max(day, tradedDay);
    PortfolioFacts last = book.sums().facts();
    boolean same =
        Double.compare(nav, last.statedNav()) == 0
            && date == last.day()
            && last.netted() == (sides == null);
    return same ? last : new PortfolioFacts(nav, date, sides == null);
  }

  void hold(Holding holding, InstrumentState instrument) {
    setPositions(holding, instrument);
    if (holding.fills().hasPrices() && holding.fills().date() >= tradedDay) {
      tradedDay = holding.fills().date();
    } else if (tradedDay > day) {
      tradedDay = book.positions().stream().mapToInt(NetPosition::tradedDay).max().orElse(day);
    }
  }

  private void setPositions(Holding holding, InstrumentState instrument) {
    holdingsTime = Math.max(holdingsTime, holding.time());

    if (sides == null) {
      NetPosition position = positionIn(instrument, holding.symbol());
      position.setBook(holding);
      revalue(position);
      removeIfGone(position);
      return;
    }
    sides.put(holding);
    for (String side : List.of("", PortfolioFacts.SHORT_SIDE)) {
      NetPosition position = positionIn(instrument, holding.symbol() + side);
      position.setBooks(sides.side(instrument, !side.isEmpty()));
      revalue(position);
      removeIfGone(position);
    }
  }

  void forget(String closedBy, String symbol) {
    for (String key : PortfolioFacts.keysOf(symbol)) {
      NetPosition position = book.get(key);
      if (position != null) {
        position.forget(closedBy);
      }
    }
    if (sides != null) {
      sides.forget(closedBy, symbol);
    }
  }

  private NetPosition positionIn(InstrumentState instrument, String key) {
    NetPosition position = book.get(key);
    if (position == null) {
      position = new NetPosition(this, instrument, key, formulas);
      book.add(key, position);
      instrument.add(position);
    }
    return position;
  }

  private void removeIfGone(NetPosition position) {
    if (position.isEmpty() && !position.hasChangedSince(day)) {
      book.remove(position.key);
      position.instrument.remove(position);
    }
  }

  void revalue(NetPosition position) {

    book.update(position, position.netQuantity);
    markChanged();
  }

  /**
   * Takes a position out of the sums while it still has the legs and loadings that it went in with.
   */
  void withdraw(NetPosition position) {
    book.update(position, 0);
  }

  /** Call for a withdrawn position whose instrument's record has changed. */
  void sortAgain(NetPosition position) {
    book.sortAgain(position);
  }

  /** Its day begins with the market's, whether or not anything that it holds has moved. */
  void beginDay(int date) {
    day = date;
    List.copyOf(book.positions()).forEach(this::removeIfGone);
    markChanged();
  }

  void rebuildSums() {
    book.rebuild();
  }

  void markChanged() {
    risk = null;
    factsKnown = false;
    if (!changed) {
      changed = true;
      onChange.accept(this);
    }
  }

  void markSeen() {
    changed = false;
  }
}
