package io.lowtide.engine.market;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.market.Nanos;
import io.lowtide.market.ProductTerms;
import io.lowtide.market.estimation.InstrumentMarket;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Lets go of the instruments that nothing needs and that have had no data for {@code
 * engine.symbolDays}. One that is known only by a few days of ticks is deleted. Any other is set
 * aside: it stays in the store, and is read from there when it is next met, until it has long
 * expired.
 */
final class IdleSymbols {
  /** About as many keys as one transaction deletes. */
  private static final int KEYS_A_SHARE = 10_000;

  private static final int KEYS_AN_INSTRUMENT = 10;

  private final StageContext context;
  private final OwnedInstruments instruments;
  private final MarketStore state;
  private final MarketAlerts alerts;
  private final SymbolAdmission admission;
  private final Predicate<OwnedInstrument> isAtWork;
  private final MarketDays days;
  private final Queue<OwnedInstrument> unchecked = new ArrayDeque<>();

  /**
   * For each contract that was set aside, the date of that or of its expiry, whichever is later.
   */
  private final PrefixedStore<Long> lastDates;

  private final Queue<String> longExpired = new ArrayDeque<>();
  private final Timer shares;

  /** Also after a restart, which may have cut a round short. */
  private boolean roundDue = true;

  private boolean crowded;

  /**
   * @param isAtWork whether something of an instrument is still to be sent or stored
   */
  IdleSymbols(
      StageContext context,
      OwnedInstruments instruments,
      MarketStore state,
      MarketAlerts alerts,
      SymbolAdmission admission,
      Predicate<OwnedInstrument> isAtWork) {
    this.context = context;
    this.instruments = instruments;
    this.state = state;
    this.alerts = alerts;
    this.admission = admission;
    this.isAtWork = isAtWork;
    days = new MarketDays(context);
    lastDates = context.backup(Store.MARKET_DAYS, "aside-last-date", Long.class);
    shares = context.work(Timer.BEAT, () -> {});
  }

  /** An engine that is given files counts no days, and so forgets nothing. */
  void take(ToMarket.TickProgress progress) {
    if (context.storage().isOnHeap()) {
      return;
    }
    for (int minute : progress.minutes()) {
      roundDue |= days.add(minute);
    }
  }

  void noteSetAside(String symbol) {
    long expiry = expiryOf(state.recordOf(symbol).terms());
    if (expiry != Long.MAX_VALUE) {
      lastDates.put(Math.max(expiry, days.startOf(0) / Nanos.DAY), symbol);
    }
  }

  /**
   * Does a share of the work, before a commit. While the engine is behind, ticks may have been read
   * far ahead of holdings and fills, so nothing is forgotten, here or by the other stages.
   *
   * @param mayForget false while a load may yet bring a holding
   */
  void advance(BooleanSupplier mayForget) {
    boolean working =
        hasWork() && context.host().behindSince() == Nanos.NONE && mayForget.getAsBoolean();
    if (working) {
      long keptFrom = days.startOf(context.config().pace().symbolDays());
      if (roundDue) {
        beginRound(keptFrom);
      }
      forgetShare(keptFrom);
      removeShareOfLongExpired();
    }
    shares.set(working && hasWork());
  }

  private boolean hasWork() {
    return roundDue || !unchecked.isEmpty() || !longExpired.isEmpty();
  }

  private void beginRound(long keptFrom) {
    roundDue = false;
    if (context.partition() == 0 && days.startOf(1) != Nanos.NONE) {
      NewDay day = new NewDay(days.startOf(0), days.startOf(context.config().pace().bookDays()));
      context.send(Hop.TO_LEDGER, Hop.ALL, day);
      context.send(Hop.TO_RISK, Hop.ALL, day);
    }
    if (keptFrom != Nanos.NONE) {
      alerts.forgetHoldersBefore(keptFrom);
      crowded = admission.isCrowded();
      unchecked.clear();
      unchecked.addAll(instruments.all());
    }
    long firstDate = firstDateOfBooks();
    longExpired.clear();
    lastDates.forEach(
        (names, date) -> {
          if (date < firstDate) {
            longExpired.add(names.get(0));
          }
        });
  }

  private long firstDateOfBooks() {
    return days.startOf(context.config().pace().bookDays()) / Nanos.DAY;
  }

  /** Since its date was noted, one may have been read back, or have had another record. */
  private void removeShareOfLongExpired() {
    long firstDate = firstDateOfBooks();
    for (int keys = 0; keys < KEYS_A_SHARE && !longExpired.isEmpty(); keys += KEYS_AN_INSTRUMENT) {
      String symbol = longExpired.remove();
      if (requireNonNull(lastDates.get(symbol)) < firstDate) {
        lastDates.remove(symbol);
        if (state.isSetAside(symbol) && expiryOf(state.recordOf(symbol).terms()) < firstDate) {
          keys += state.removeMinutes(symbol);
          state.removeSetAside(symbol);
        }
      }
    }
  }

  private void forgetShare(long keptFrom) {
    Set<OwnedInstrument> gone = new LinkedHashSet<>();
    for (int keys = 0; keys < KEYS_A_SHARE && !unchecked.isEmpty(); ) {
      OwnedInstrument owned = unchecked.remove();
      if (!isIdle(owned, keptFrom)) {
        continue;
      }
      boolean expired = expiryOf(owned.market.instrument().terms()) < keptFrom / Nanos.DAY;
      boolean kept = isWorthKeeping(owned);
      if (kept && !expired && !crowded) {
        continue;
      }
      keys += KEYS_AN_INSTRUMENT + (expired || !kept ? state.removeMinutes(owned.name()) : 0);
      if (kept) {
        state.setAside(owned);
        noteSetAside(owned.name());
      } else {
        state.remove(owned);
      }
      gone.add(owned);
    }
    if (!gone.isEmpty()) {
      instruments.removeAll(gone);
      state.flush();
      alerts.forget(gone);
      context.send(
          Hop.TO_RISK,
          Hop.ALL,
          new ToRisk.Forgotten(gone.stream().map(OwnedInstrument::name).toList()));
    }
  }

  private boolean isIdle(OwnedInstrument owned, long keptFrom) {
    InstrumentMarket market = owned.market;
    boolean ticksCount =
        owned.hasRecord || market.bars().size() > 0 || admission.isNamed(owned.name());
    return (market.ticks().newestTime() < keptFrom || !ticksCount)
        && market.bars().lastDate() < keptFrom / Nanos.DAY
        && !market.screen().waitsForClock()
        && !admission.isNeeded(owned.name())
        && !alerts.hasHolders(owned.name())
        && !isAtWork.test(owned);
  }

  private boolean isWorthKeeping(OwnedInstrument owned) {
    InstrumentMarket market = owned.market;
    return owned.hasRecord
        || market.bars().size() > 0
        || !market.splits().isEmpty()
        || (market.instrument().terms() == ProductTerms.Plain.SHARE
            && market.ticks().past().size() >= context.config().settings().model().minHistory());
  }

  /** {@link Long#MAX_VALUE} if it has none. */
  private static long expiryOf(ProductTerms terms) {
    int last =
        terms instanceof ProductTerms.Option option
            ? option.expiry()
            : terms instanceof ProductTerms.Bond bond ? bond.maturity() : ProductTerms.NO_DATE;
    return last == ProductTerms.NO_DATE ? Long.MAX_VALUE : last;
  }
}
