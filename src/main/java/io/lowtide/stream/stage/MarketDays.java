package io.lowtide.stream.stage;

import io.lowtide.market.Day;
import io.lowtide.market.DayList;
import io.lowtide.market.Instrument;
import io.lowtide.market.InstrumentMarket;
import io.lowtide.market.Split;
import io.lowtide.stream.store.Shelf;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueStore;

/** The slow-moving state of a market partition: instruments' records and their days. */
final class MarketDays {
  record Page(List<Day> days) {}

  record SplitList(List<Split> splits) {}

  private final Shelf<Instrument> instruments;
  private final Shelf<SplitList> splits;
  private final Shelf<Page> bars;
  private final Shelf<Page> tickDays;

  MarketDays(KeyValueStore<String, byte[]> store) {
    instruments = new Shelf<>(store, "instrument", Instrument.class);
    splits = new Shelf<>(store, "splits", SplitList.class);
    bars = new Shelf<>(store, "bars", Page.class);
    tickDays = new Shelf<>(store, "tick-days", Page.class);
  }

  void restore(Function<String, InstrumentMarket> markets) {
    instruments.forEach((names, instrument) -> markets.apply(names.get(0)).define(instrument));
    splits.forEach((names, list) -> list.splits().forEach(markets.apply(names.get(0))::add));
    bars.forEach((names, page) -> markets.apply(names.get(0)).bars().restore(page.days()));
    tickDays.forEach(
        (names, page) -> markets.apply(names.get(0)).ticks().past().restore(page.days()));
  }

  void save(Instrument instrument) {
    instruments.put(instrument, instrument.symbol());
  }

  void saveSplits(InstrumentMarket market) {
    splits.put(new SplitList(market.splits()), market.instrument().symbol());
  }

  void saveChangedDays(InstrumentMarket market) {
    save(market.bars(), bars, market.instrument().symbol());
    save(market.ticks().past(), tickDays, market.instrument().symbol());
  }

  private static void save(DayList list, Shelf<Page> shelf, String symbol) {
    list.takeChangedPages(
        (number, days) -> {
          if (days.isEmpty()) {
            shelf.remove(symbol, number.toString());
          } else {
            shelf.put(new Page(days), symbol, number.toString());
          }
        });
  }
}
