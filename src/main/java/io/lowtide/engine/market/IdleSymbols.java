package io.lowtide.engine.market;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.message.ToRisk;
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
 * aside: it stays in the store, and is read from there when it is next met.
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

  /**
   * Does a share of the work, before a commit.
   *
   * @param mayForget false while a load may yet bring a holding
   */
  void advance(BooleanSupplier mayForget) {
    boolean working = (roundDue || !unchecked.isEmpty()) && mayForget.getAsBoolean();
    if (working) {
      long keptFrom = days.startOf(context.config().pace().symbolDays());
      if (roundDue) {
        beginRound(keptFrom);
      }
      forgetShare(keptFrom);
    }
    shares.set(working && !unchecked.isEmpty());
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
  }

  private void forgetShare(long keptFrom) {
    Set<OwnedInstrument> gone = new LinkedHashSet<>();
    for (int keys = 0; keys < KEYS_A_SHARE && !unchecked.isEmpty(); ) {
      OwnedInstrument owned = unchecked.remove();
      if (!isIdle(owned, keptFrom)) {
        continue;
      }
      boolean expired = hasExpired(owned.market.instrument().terms(), keptFrom);
      boolean kept = isWorthKeeping(owned);
      if (kept && !expired && !crowded) {
        continue;
      }
      keys += KEYS_AN_INSTRUMENT + (expired || !kept ? state.removeMinutes(owned) : 0);
      if (kept) {
        state.setAside(owned);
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
    return market.ticks().newestTime() < keptFrom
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

  private static boolean hasExpired(ProductTerms terms, long time) {
    int last =
        terms instanceof ProductTerms.Option option
            ? option.expiry()
            : terms instanceof ProductTerms.Bond bond ? bond.maturity() : ProductTerms.NO_DATE;
    return last != ProductTerms.NO_DATE && last < time / Nanos.DAY;
  }
}
