package io.lowtide.engine.market;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.TickTimes;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.market.MinutePrices;
import io.lowtide.market.estimation.InstrumentMarket;
import io.lowtide.market.estimation.TickDays;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sends the estimates that have moved, and a profile only where history has changed. Those that a
 * load has moved go when its step is finished, and the others at each commit.
 */
final class EstimateSender {
  private final StageContext context;
  private final MarketStore state;
  private final EstimateBatch.Writer estimates;
  private final List<OwnedInstrument> unsaved = new ArrayList<>();
  private final Map<String, Set<OwnedInstrument>> byLoad = new HashMap<>();

  /** To be sent again though no input has come: after a restart, or a GARCH fit. */
  private final Set<OwnedInstrument> toRefresh = new LinkedHashSet<>();

  private final Set<OwnedInstrument> fitting = new LinkedHashSet<>();
  private final Timer fitTimer;
  private final PrefixedStore<LoadStep> storedLastStep;

  /** A refresh is sent as a part of this, or it would overtake the steps that risk still holds. */
  private @Nullable LoadStep lastStep;

  private boolean lastStepUnsaved;
  private @Nullable LoadStep sendingAs;
  private TickTimes newestTicks = TickTimes.NONE;

  EstimateSender(StageContext context, MarketStore state) {
    this.context = context;
    this.state = state;
    estimates =
        new EstimateBatch.Writer(batch -> context.send(Hop.TO_RISK, Hop.ALL, sendingAs, batch));
    fitTimer = context.timer(Timer.BEAT, this::collectFits);
    storedLastStep = context.backup(Store.MARKET_DAYS, "last-step", LoadStep.class);
    lastStep = storedLastStep.get();
  }

  /**
   * @param load the id of the one that moved it, if any
   */
  void moved(OwnedInstrument owned, @Nullable String load) {
    if (load == null) {
      owned.unsent = true;
    } else {
      byLoad.computeIfAbsent(load, unused -> new LinkedHashSet<>()).add(owned);
    }
    markUnsaved(owned);
  }

  /** For a tick that is of no load. */
  void ticked(OwnedInstrument owned) {
    newestTicks = withTicksOf(owned, newestTicks);
  }

  private static TickTimes withTicksOf(OwnedInstrument owned, TickTimes others) {
    TickDays ticks = owned.market.ticks();
    return others.and(ticks.newestTime(), ticks.secondNewestTime());
  }

  void refresh(List<OwnedInstrument> instruments) {
    toRefresh.addAll(instruments);
  }

  /** Whether something of it is still to be sent or stored. */
  boolean isAtWorkOn(OwnedInstrument owned) {
    return owned.unsaved
        || toRefresh.contains(owned)
        || fitting.contains(owned)
        || isInMidStep(owned);
  }

  /** Whether more has moved than a quiet engine sees in one commit. */
  boolean hasMany() {
    return unsaved.size() > Stage.MANY;
  }

  /** One load carries on from where another was cut short. */
  void handOver(String from, String to) {
    byLoad.getOrDefault(from, Set.of()).forEach(owned -> moved(owned, to));
    byLoad.remove(from);
  }

  /** Returns false, having sent nothing, while a GARCH fit is being made. */
  boolean finish(LoadStep step) {
    Set<OwnedInstrument> moved = byLoad.getOrDefault(step.load(), Set.of());
    boolean fitted = true;
    TickTimes ticks = TickTimes.NONE;
    for (OwnedInstrument owned : moved) {
      owned.market.screen().review();
      owned.market.refreshProfile();
      fitted &= !owned.market.forecast().isPending();
      ticks = withTicksOf(owned, ticks);
    }
    if (!fitted) {
      return false;
    }
    begin(step, ticks);
    for (OwnedInstrument owned : moved) {
      owned.loading = false;
      send(owned);
      markUnsaved(owned);
    }
    estimates.flush();
    byLoad.remove(step.load());
    lastStep = step;
    lastStepUnsaved = true;
    return true;
  }

  void sendMoved() {
    if (!toRefresh.isEmpty()) {
      byLoad.values().forEach(toRefresh::removeAll);
      begin(lastStep, TickTimes.NONE);
      toRefresh.forEach(this::send);
      toRefresh.forEach(this::markUnsaved);
      toRefresh.clear();
      estimates.flush();
    }
    if (hasMany()) {
      context.host().markBusy();
    }
    begin(null, newestTicks);
    for (OwnedInstrument owned : unsaved) {
      if (owned.unsent && !isInMidStep(owned)) {
        send(owned);
      }
      state.saveTicks(owned);
      owned.unsent = false;
      owned.unsaved = false;
    }
    unsaved.clear();
    newestTicks = TickTimes.NONE;
    estimates.flush();
    state.flush();
    if (lastStepUnsaved) {
      storedLastStep.put(requireNonNull(lastStep));
      lastStepUnsaved = false;
    }
  }

  /**
   * A live tick must not give away a step that takes several commits. It is sent with that step.
   */
  private boolean isInMidStep(OwnedInstrument owned) {
    return !byLoad.isEmpty() && byLoad.values().stream().anyMatch(moved -> moved.contains(owned));
  }

  private void begin(@Nullable LoadStep step, TickTimes ticks) {
    sendingAs = step;
    estimates.stamp(ticks, context.wallClock());
  }

  private void send(OwnedInstrument owned) {
    InstrumentMarket market = owned.market;
    if (!owned.loading) {
      owned.market.screen().review();
      market.refreshProfile();
    }
    if (market.forecast().isPending() && fitting.add(owned)) {
      fitTimer.set(true);
    }
    // Until the first fit, the last estimate sent stands: one by another model could raise events.
    if (!owned.loading && market.forecast().isAwaitingFirst()) {
      return;
    }
    // A day that opens after last night's bar has an equal profile, and thousands open at once.
    if (!owned.loading && !Objects.equals(market.profile(), owned.profileSent)) {
      context.send(Hop.TO_RISK, Hop.ALL, sendingAs, new ToRisk.NewProfile(market.profile()));
    }
    List<MinutePrices> minutes =
        owned.isUnderlying ? market.ticks().takeChangedPrices() : List.of();
    if (!minutes.isEmpty()) {
      context.send(
          Hop.TO_RISK,
          Hop.ALL,
          sendingAs,
          new ToRisk.UnderlyingMinutes(market.instrument().symbol(), minutes));
    }
    owned.profileSent = owned.loading ? owned.profileSent : market.profile();
    estimates.add(owned.symbol, market.estimate(owned.loading));
  }

  private void markUnsaved(OwnedInstrument owned) {
    if (!owned.unsaved) {
      owned.unsaved = true;
      unsaved.add(owned);
    }
  }

  private void collectFits() {
    for (Iterator<OwnedInstrument> waiting = fitting.iterator(); waiting.hasNext(); ) {
      OwnedInstrument owned = waiting.next();
      if (owned.market.forecast().isReady()) {
        waiting.remove();
        toRefresh.add(owned);
      }
    }
    fitTimer.set(!fitting.isEmpty());
  }
}
