package io.lowtide.engine.market;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.market.Instrument;
import io.lowtide.market.estimation.InstrumentMarket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The instruments of one market partition. Each is made when its symbol is first met. */
final class OwnedInstruments {
  private final StageContext context;
  private final SymbolTable<OwnedInstrument> bySymbol = new SymbolTable<>(this::create);
  private final List<OwnedInstrument> all = new ArrayList<>();

  /** The symbols that a record or a limit has named, each with whether it is an underlying. */
  private final Map<String, Boolean> referenced = new HashMap<>();

  private Consumer<OwnedInstrument> onCreate = owned -> {};

  OwnedInstruments(StageContext context) {
    this.context = context;
  }

  void onCreate(Consumer<OwnedInstrument> action) {
    onCreate = action;
  }

  boolean has(String symbol) {
    return bySymbol.find(symbol) != null;
  }

  boolean isReferenced(String symbol) {
    return referenced.containsKey(symbol);
  }

  /** Returns whether that is news. It makes no instrument, since the symbol may be misspelt. */
  boolean add(ToMarket.Referenced reference) {
    Boolean known = referenced.get(reference.symbol());
    if (known != null && (known || !reference.isUnderlying())) {
      return false;
    }
    referenced.put(reference.symbol(), reference.isUnderlying());
    return true;
  }

  void removeAll(Set<OwnedInstrument> gone) {
    all.removeAll(gone);
    gone.forEach(owned -> bySymbol.remove(owned.name()));
  }

  OwnedInstrument get(String symbol) {
    return bySymbol.get(symbol);
  }

  InstrumentMarket market(String symbol) {
    return get(symbol).market;
  }

  SymbolTable<OwnedInstrument> bySymbol() {
    return bySymbol;
  }

  List<OwnedInstrument> all() {
    return all;
  }

  private OwnedInstrument create(String symbol) {
    OwnedInstrument owned =
        new OwnedInstrument(
            new InstrumentMarket(
                Instrument.plain(symbol),
                context.config().settings(),
                context.storage().minutes(symbol)));
    owned.market.forecast().fitOn(context.host().background());
    owned.isUnderlying = referenced.getOrDefault(symbol, false);
    all.add(owned);
    onCreate.accept(owned);
    return owned;
  }
}
