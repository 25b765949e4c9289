package io.lowtide.engine.market;

import static java.util.Objects.requireNonNull;

import io.lowtide.alerts.HoldingPeriods;
import io.lowtide.alerts.InstrumentMonitor;
import io.lowtide.alerts.LiquidityMonitor;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.ToMarket.TickProgress;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.Set;

/**
 * A market partition's liquidity alerts. A minute is judged once every source that is at work has
 * passed it, and a share of the instruments at a time, so that limits never wait for all.
 */
final class MarketAlerts {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final int READINGS_A_PERIOD = 100;
  private static final int LEAST_SHARE = 40;
  private static final int MOST_SHARES = 20;

  private final StageContext context;
  private final OwnedInstruments instruments;
  private final LiquidityMonitor monitor;
  private final PrefixedStore<Boolean> tickMinutes;
  private final PrefixedStore<HoldingPeriods.Period> holders;
  private final PrefixedStore<InstrumentMonitor.State> states;

  /** By source, the minute that it has reached. */
  private final Map<String, Integer> atWork = new HashMap<>();

  private final Set<InstrumentMonitor> unpublished = new LinkedHashSet<>();
  private final Queue<OwnedInstrument> unjudged = new ArrayDeque<>();
  private final Timer rounds;
  private final Timer shares;
  private int judgedTo = TickProgress.NO_MINUTE;
  private boolean someWereLoading;

  MarketAlerts(StageContext context, OwnedInstruments instruments) {
    this.context = context;
    this.instruments = instruments;
    monitor = new LiquidityMonitor(context.config().alerts());
    tickMinutes = context.backup(Store.MARKET_DAYS, "fed-minute", Boolean.class);
    holders = context.backup(Store.MARKET_DAYS, "holder", HoldingPeriods.Period.class);
    states = context.backup(Store.MARKET_DAYS, "alert-watch", InstrumentMonitor.State.class);
    rounds = context.work(PERIOD, this::beginRound);
    shares = context.work(Timer.BEAT, this::judgeShare);
    tickMinutes.forEach((names, unused) -> monitor.addTickMinute(Integer.parseInt(names.get(0))));
    holders.forEach((names, period) -> monitor.restore(names.get(0), names.get(1), period));
    states.forEach((names, state) -> monitor.restore(instruments.market(names.get(0)), state));
    rounds.set(hasWork());
  }

  void take(TickProgress progress) {
    if (!context.config().judgesAlerts()) {
      return;
    }
    int now = Nanos.minuteOf(context.wallClock());
    for (int dated : progress.minutes()) {
      int minute = Math.min(dated, now);
      if (monitor.addTickMinute(minute)) {
        tickMinutes.put(true, Integer.toString(minute));
      }
    }
    if (progress.quiet()) {
      atWork.remove(progress.source());
    } else {
      atWork.put(progress.source(), progress.reached());
    }
    rounds.set(hasWork());
  }

  /** A load's minutes wait for every ledger, which says who held an instrument in them. */
  void awaitLedgers(String load) {
    for (int partition = 0; partition < context.config().partitions(); partition++) {
      atWork.putIfAbsent(TickProgress.ledgerSource(load, partition), TickProgress.NO_MINUTE);
    }
  }

  void hold(List<Holding> holdings) {
    for (Holding holding : holdings) {
      HoldingPeriods.Period period = monitor.hold(holding);
      if (period != null) {
        holders.put(period, holding.symbol(), holding.book());
      }
    }
  }

  boolean isHeld(String symbol) {
    return monitor.isHeld(symbol);
  }

  /** Whether it is held, or was until recently. */
  boolean hasHolders(String symbol) {
    return monitor.hasHolders(symbol);
  }

  /** Whether a ledger has yet to say who holds what after a load. */
  boolean awaitsLedgers() {
    return atWork.keySet().stream().anyMatch(TickProgress::isLedgerSource);
  }

  void forgetHoldersBefore(long time) {
    monitor.forgetHoldersBefore(time, holders::remove);
  }

  void forget(Set<OwnedInstrument> gone) {
    unjudged.removeAll(gone);
    for (OwnedInstrument owned : gone) {
      unpublished.remove(monitor.forget(owned.name()));
      states.remove(owned.name());
      context.dashboard().forgetLiquidity(owned.name());
    }
  }

  /** The instruments that were loading can now be judged. */
  void historyEnded() {
    if (someWereLoading) {
      someWereLoading = false;
      unjudged.addAll(instruments.all());
      shares.set(true);
    }
  }

  /**
   * The first minute of which more ticks may come. The newest minute may be that of one misdated
   * tick, so it does not show that the minutes just before it had none.
   */
  private int finishedUntil() {
    NavigableSet<Integer> minutes = monitor.tickMinutes();
    Integer previous = minutes.isEmpty() ? null : minutes.lower(minutes.last());
    int until = previous == null ? TickProgress.NO_MINUTE : previous + 1;
    for (int reached : atWork.values()) {
      until = Math.min(until, reached);
    }
    return until;
  }

  private boolean hasWork() {
    int until = finishedUntil();
    return (until != judgedTo && until != TickProgress.NO_MINUTE) || !unpublished.isEmpty();
  }

  private void beginRound() {
    int until = finishedUntil();
    if (unjudged.isEmpty() && until != judgedTo && until != TickProgress.NO_MINUTE) {
      monitor.forgetOldMinutes().forEach(minute -> tickMinutes.remove(minute.toString()));
      // Only a risk partition knows every market's hours, so it judges the feed as a whole.
      if (context.partition() == 0 && until > judgedTo) {
        context.send(
            Hop.TO_RISK,
            0,
            new ToRisk.FinishedMinutes(
                List.copyOf(monitor.tickMinutes().subSet(judgedTo, until)), until));
      }
      unjudged.addAll(instruments.all());
      judgedTo = until;
      judgeShare();
    }
    Iterator<InstrumentMonitor> queue = unpublished.iterator();
    for (int sent = 0; sent < READINGS_A_PERIOD && queue.hasNext(); sent++) {
      InstrumentMonitor next = queue.next();
      queue.remove();
      context.dashboard().liquidity(next.symbol(), requireNonNull(next.now()), next.today());
    }
    rounds.set(hasWork());
  }

  private void judgeShare() {
    int share = Math.max(LEAST_SHARE, instruments.all().size() / MOST_SHARES);
    for (int taken = 0; taken < share && !unjudged.isEmpty(); taken++) {
      OwnedInstrument owned = unjudged.remove();
      someWereLoading |= owned.loading;
      InstrumentMonitor judged =
          owned.loading ? null : monitor.evaluate(owned.market, judgedTo, context.outputs()::alert);
      if (judged != null) {
        unpublished.add(judged);
        InstrumentMonitor.State changed = judged.takeChangedState();
        if (changed != null) {
          states.put(changed, judged.symbol());
        }
      }
    }
    shares.set(!unjudged.isEmpty());
    rounds.set(hasWork());
  }
}
