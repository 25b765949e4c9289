package io.lowtide.engine.market;

import io.lowtide.engine.EarlyWork;
import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.load.LoadTaker;
import io.lowtide.engine.load.Part;
import io.lowtide.engine.load.PendingLoad;
import io.lowtide.engine.load.PendingLoads;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.LoadNews;
import io.lowtide.engine.message.MinuteBatch;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.engine.state.Store;
import io.lowtide.market.estimation.InstrumentMarket;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Owns some instruments: keeps their minutes and days, and sends their estimates to risk. */
public final class MarketStage implements Stage.Receiving<ToMarket> {
  private final StageContext context;
  private final OwnedInstruments instruments;
  private final MarketStore state;
  private final EstimateSender sender;
  private final UnmarkedHistory history;
  private final MarketAlerts alerts;
  private final MarketUpdates updates;
  private final PendingLoads<ToMarket> loads;
  private final EarlyWork early;
  private final IdleSymbols idle;
  private boolean sessionAdopted;

  public MarketStage(StageContext context) {
    this.context = context;
    instruments = new OwnedInstruments(context);
    state = new MarketStore(context, instruments);
    sessionAdopted = state.restore(context.config().settings().session());
    sender = new EstimateSender(context, state);
    history = new UnmarkedHistory(sender);
    alerts = new MarketAlerts(context, instruments);
    SymbolAdmission admission = new SymbolAdmission(context.config(), instruments, alerts::isHeld);
    idle =
        new IdleSymbols(
            context,
            instruments,
            state,
            alerts,
            admission,
            owned -> sender.isAtWorkOn(owned) || history.isInRun(owned));
    updates =
        new MarketUpdates(context, instruments, state, sender, history, alerts, admission, idle);
    early = new EarlyWork(context, sender::sendMoved);
    loads = new PendingLoads<>(context, Hop.TO_MARKET, Store.MARKET_DAYS, new Loads());
    loads.restore();
    sendAllAgain();
  }

  /** The configuration may have changed, and which instruments a load had moved is not stored. */
  private void sendAllAgain() {
    List<PendingLoad> inMidStep =
        loads.open().stream()
            .filter(load -> load.isMarked() && load.unfinished() != LoadStep.NONE)
            .toList();
    inMidStep.forEach(load -> instruments.all().forEach(owned -> sender.moved(owned, load.id())));
    if (inMidStep.isEmpty()) {
      instruments.all().stream().filter(owned -> owned.loading).forEach(history::markLoading);
      sender.refresh(instruments.all());
    }
  }

  public Stream<InstrumentMarket> markets() {
    return instruments.all().stream().map(owned -> owned.market);
  }

  @Override
  public void receive(Envelope<ToMarket> envelope) {
    adoptSession();
    loads.receive(envelope);
  }

  /** Not while the stage is being made, when nothing can be sent. */
  private void adoptSession() {
    if (!sessionAdopted) {
      sessionAdopted = true;
      updates.adoptSession();
    }
  }

  @Override
  public void beforeCommit() {
    adoptSession();
    loads.beforeCommit();
    if (early.isDone() && sender.hasMany()) {
      early.suspend();
    }
    sender.sendMoved();
    idle.advance(() -> !loads.isAnyArriving() && !alerts.awaitsLedgers());
    early.committed();
  }

  private final class Loads implements LoadTaker<ToMarket> {
    /** The ticks of a report need not fit in memory. */
    @Override
    public boolean appliesOpeningAtOnce() {
      return context.storage().isOnHeap();
    }

    /** A part of an opening has hundreds of bars. */
    @Override
    public int weight(long step) {
      return step == LoadStep.OPENING ? 10 : 1;
    }

    @Override
    public void applyAlone(ToMarket message) {
      updates.apply(message, null);
      if (message instanceof MinuteBatch) {
        early.arrived();
      }
    }

    @Override
    public void apply(PendingLoad load, List<Part<ToMarket>> parts) {
      if (load.hasTicks()) {
        alerts.awaitLedgers(load.id());
      }
      for (Part<ToMarket> part : parts) {
        if (!(part.message() instanceof MinuteBatch && load.repeatsTicksOf(part.step()))) {
          updates.apply(part.message(), new LoadStep(load.id(), part.step()));
        }
      }
    }

    @Override
    public boolean finish(PendingLoad load, long step) {
      if (!load.isMarked()) {
        history.end();
      } else if (!sender.finish(new LoadStep(load.id(), step))) {
        return false;
      }
      if (step == LoadStep.OPENING) {
        state.pageBars();
        alerts.historyEnded();
      }
      return true;
    }

    @Override
    public void pass(PendingLoad load) {
      if (load.isMarked()) {
        LoadNews passed = load.passedBy("market " + context.partition());
        context.send(Hop.TO_LEDGER, Hop.ALL, passed);
        context.send(Hop.TO_RISK, Hop.ALL, passed);
      }
    }

    @Override
    public void ended(PendingLoad load, @Nullable PendingLoad replacement) {
      if (replacement != null) {
        sender.handOver(load.id(), replacement.id());
      }
    }
  }
}
