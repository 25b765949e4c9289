package io.lowtide.engine.market;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.BatchWriter;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.state.Journal;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Storage;
import io.lowtide.engine.state.Store;
import io.lowtide.market.Bar;
import io.lowtide.market.Day;
import io.lowtide.market.Instrument;
import io.lowtide.market.Session;
import io.lowtide.market.Split;
import io.lowtide.market.estimation.DayList;
import io.lowtide.market.estimation.DayShape;
import io.lowtide.market.estimation.InstrumentMarket;
import io.lowtide.market.estimation.Minute;
import io.lowtide.market.estimation.MinuteArchive;
import io.lowtide.market.estimation.TickScreen;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a market partition stores of its instruments, so that it can carry on where it stopped. */
public final class MarketStore {
  private static final int MOST_UNPAGED_BATCHES = 1000;

  public record Page(List<Day> days) {}

  public record SplitList(List<Split> splits) {}

  private final OwnedInstruments owned;
  private final PrefixedStore<Session> usualSession;
  private final PrefixedStore<Instrument> instruments;
  private final PrefixedStore<ToMarket.Referenced> references;

  /** Bars with a close of 0 or less, of symbols that have had no instrument record. */
  private final PrefixedStore<Bar> yieldBars;

  private final PrefixedStore<SplitList> splits;
  private final PrefixedStore<Page> bars;
  private final PrefixedStore<Page> tickDays;
  private final PrefixedStore<DayShape> shapes;
  private final PrefixedStore<TickScreen.State> screens;

  /**
   * Bars as they came. A history arrives a date at a time, which would rewrite each page many
   * times.
   */
  private final PrefixedStore<ToMarket.Bars> unpaged;

  /**
   * The symbols that are stored and not followed, each with its entry of the journal if it has had
   * one. All else of theirs stays in its usual place.
   */
  private final PrefixedStore<LatestBatch> aside;

  /** The bars that have come for those meanwhile. */
  private final PrefixedStore<Bar> asideBars;

  private final Storage storage;
  private final Journal<LatestBatch> journal;
  private final BatchWriter latest;
  private int unpagedBatches;

  MarketStore(StageContext context, OwnedInstruments owned) {
    this.owned = owned;
    usualSession = context.backup(Store.MARKET_DAYS, "usual-session", Session.class);
    instruments = context.backup(Store.MARKET_DAYS, "instrument", Instrument.class);
    references = context.backup(Store.MARKET_DAYS, "referenced", ToMarket.Referenced.class);
    yieldBars = context.backup(Store.MARKET_DAYS, "yield-bar", Bar.class);
    splits = context.backup(Store.MARKET_DAYS, "splits", SplitList.class);
    bars = context.backup(Store.MARKET_DAYS, "bars", Page.class);
    tickDays = context.backup(Store.MARKET_DAYS, "tick-days", Page.class);
    shapes = context.backup(Store.MARKET_DAYS, "day-shape", DayShape.class);
    screens = context.backup(Store.MARKET_DAYS, "doubtful-ticks", TickScreen.State.class);
    unpaged = context.backup(Store.MARKET_DAYS, "unpaged-bars", ToMarket.Bars.class);
    aside = context.backup(Store.MARKET_DAYS, "aside", LatestBatch.class);
    asideBars = context.backup(Store.MARKET_DAYS, "aside-bar", Bar.class);
    storage = context.storage();
    journal =
        new Journal<>(
            context.storage().slots(Store.MARKET_HEADS, LatestBatch.class),
            batch -> batch.packed().limit());
    latest = new BatchWriter(new byte[0], packed -> journal.append(new LatestBatch(packed)));
  }

  /** Returns whether the ticks of instruments with no hours of their own were counted by these. */
  boolean restore(Session usual) {
    references.forEach((names, reference) -> owned.add(reference));
    read(symbol -> isSetAside(symbol) ? null : owned.get(symbol));
    unpaged.forEach(
        (names, batch) -> {
          unpagedBatches++;
          batch.bars().forEach(bar -> owned.market(bar.symbol()).add(bar));
        });
    Session countedBy = usualSession.get();
    journal.replay(
        batch ->
            batch.forEach(
                owned.bySymbol(),
                (each, loading, state) -> {
                  each.loading = loading;
                  each.market.readLatest(state, Objects.requireNonNullElse(countedBy, usual));
                }));
    return usual.equals(countedBy);
  }

  /**
   * @param target gives a symbol's instrument, or null to leave it unread
   * @param only the one symbol to read, if not all
   */
  private void read(Function<String, @Nullable OwnedInstrument> target, String... only) {
    read(
        instruments,
        target,
        only,
        (each, instrument) -> {
          each.market.define(instrument);
          each.hasRecord = true;
        });
    read(splits, target, only, (each, list) -> list.splits().forEach(each.market::add));
    read(bars, target, only, (each, page) -> each.market.bars().restore(page.days()));
    read(tickDays, target, only, (each, page) -> each.market.ticks().past().restore(page.days()));
    read(shapes, target, only, (each, shape) -> each.market.ticks().usual().restore(shape));
    read(screens, target, only, (each, state) -> each.market.screen().restore(state));
  }

  private static <T> void read(
      PrefixedStore<T> table,
      Function<String, @Nullable OwnedInstrument> target,
      String[] only,
      BiConsumer<OwnedInstrument, T> action) {
    table.scan(
        (names, value) -> {
          OwnedInstrument instrument = target.apply(names.get(0));
          if (instrument != null) {
            action.accept(instrument, value.get());
          }
        },
        only);
  }

  boolean isSetAside(String symbol) {
    return aside.get(symbol) != null;
  }

  /** Call only once all that has changed of it has been saved. */
  void setAside(OwnedInstrument instrument) {
    pageBars();
    BatchWriter entry =
        new BatchWriter(
            new byte[0], packed -> aside.put(new LatestBatch(packed), instrument.name()));
    LatestBatch.write(entry, instrument);
    entry.flush();
    journal.markOutdated();
  }

  /** Keeps a record of a symbol that is not followed. */
  void setAside(Instrument record) {
    if (!record.provisional() || recordOf(record.symbol()).provisional()) {
      save(record);
    }
    markSetAside(record.symbol());
  }

  void setAside(Bar bar) {
    asideBars.put(bar, bar.symbol(), Integer.toString(bar.date()));
    markSetAside(bar.symbol());
  }

  private void markSetAside(String symbol) {
    if (!isSetAside(symbol)) {
      aside.put(new LatestBatch(ByteBuffer.allocate(0)), symbol);
    }
  }

  Instrument recordOf(String symbol) {
    return Objects.requireNonNullElseGet(instruments.get(symbol), () -> Instrument.plain(symbol));
  }

  /** Gives a new instrument all that was set aside for it, and returns whether anything was. */
  boolean takeBack(OwnedInstrument instrument, Session usual) {
    String symbol = instrument.name();
    LatestBatch entry = aside.get(symbol);
    if (entry == null) {
      return false;
    }
    aside.remove(symbol);
    read(same -> instrument, symbol);
    entry.forEach(
        new SymbolTable<>(same -> instrument.market),
        (market, loading, state) -> market.readLatest(state, usual));
    asideBars.forEach((names, bar) -> instrument.market.add(bar), symbol);
    asideBars.removeAll(symbol);
    if (instrument.market.instrument().isYield()) {
      takeBarsOfYield(symbol).forEach(instrument.market::add);
    }
    save(instrument.market.bars(), bars, instrument);
    return true;
  }

  /** Returns how many there were. */
  int removeMinutes(String symbol) {
    MinuteArchive archive = storage.minutes(symbol);
    List<Minute> minutes = archive.range(0, Integer.MAX_VALUE, Integer.MAX_VALUE);
    minutes.forEach(minute -> archive.remove(minute.index()));
    return minutes.size();
  }

  /** For an instrument that is known by its ticks alone. */
  void remove(OwnedInstrument instrument) {
    if (instrument.market.ticks().past().size() > 0) {
      tickDays.removeAll(instrument.name());
      shapes.removeAll(instrument.name());
    }
    if (screens.get(instrument.name()) != null) {
      screens.remove(instrument.name());
    }
    journal.markOutdated();
  }

  /** Removes all but the minutes of a symbol that is set aside. */
  void removeSetAside(String symbol) {
    List.of(aside, instruments, splits, screens).forEach(table -> table.remove(symbol));
    List.of(asideBars, yieldBars, bars, tickDays, shapes).forEach(table -> table.removeAll(symbol));
  }

  void saveUsualSession(Session session) {
    usualSession.put(session);
  }

  void save(Instrument instrument) {
    instruments.put(instrument, instrument.symbol());
  }

  void save(ToMarket.Referenced referenced) {
    references.put(referenced, referenced.symbol());
  }

  void keepInCaseOfYield(Bar bar) {
    yieldBars.put(bar, bar.symbol(), Integer.toString(bar.date()));
  }

  List<Bar> takeBarsOfYield(String symbol) {
    List<Bar> kept = new ArrayList<>();
    yieldBars.forEach((names, bar) -> kept.add(bar), symbol);
    yieldBars.removeAll(symbol);
    return kept;
  }

  void saveSplits(InstrumentMarket market) {
    splits.put(new SplitList(market.splits()), market.instrument().symbol());
  }

  void save(ToMarket.Bars batch) {
    unpaged.put(batch, PrefixedStore.sortable(unpagedBatches++));
    if (unpagedBatches >= MOST_UNPAGED_BATCHES) {
      pageBars();
    }
  }

  void pageBars() {
    if (unpagedBatches > 0) {
      owned.all().forEach(each -> save(each.market.bars(), bars, each));
    }
    while (unpagedBatches > 0) {
      unpaged.remove(PrefixedStore.sortable(--unpagedBatches));
    }
  }

  /** Call {@link #flush} after the last. */
  void saveTicks(OwnedInstrument instrument) {
    save(instrument.market.ticks().past(), tickDays, instrument);
    LatestBatch.write(latest, instrument);
    InstrumentMarket market = instrument.market;
    market
        .ticks()
        .usual()
        .takeChanged(
            (date, shape) -> {
              if (shape == null) {
                shapes.remove(market.instrument().symbol(), date.toString());
              } else {
                shapes.put(shape, market.instrument().symbol(), date.toString());
              }
            });
    TickScreen.State screen = market.screen().takeChangedState();
    if (screen != null) {
      screens.put(screen, market.instrument().symbol());
    }
  }

  void flush() {
    latest.flush();
    journal.checkpointIfLong(
        () -> {
          owned.all().forEach(each -> LatestBatch.write(latest, each));
          latest.flush();
        });
  }

  private static void save(DayList list, PrefixedStore<Page> pages, OwnedInstrument of) {
    list.takeChangedPages(
        (number, days) -> {
          String symbol = of.market.instrument().symbol();
          if (days.isEmpty()) {
            pages.remove(symbol, number.toString());
          } else {
            pages.put(new Page(days), symbol, number.toString());
          }
        });
  }
}
