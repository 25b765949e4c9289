package io.lowtide.engine.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.input.Reject;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.MinuteBatch;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.ShareChanges;
import io.lowtide.market.Bar;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.Split;
import io.lowtide.market.estimation.InstrumentMarket;
import io.lowtide.market.ticks.IgnoreReason;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Applies a market partition's messages to its instruments. */
final class MarketUpdates implements ToMarket.Handler {
  private static final String NOT_A_PRICE = "close \"%s\" must be above 0";

  private final StageContext context;
  private final OwnedInstruments instruments;
  private final MarketStore state;
  private final EstimateSender sender;
  private final UnmarkedHistory history;
  private final MarketAlerts alerts;
  private final EarlyTicks early;
  private final SymbolAdmission admission;
  private final IdleSymbols idle;
  private final ObjIntConsumer<IgnoreReason> ignored;

  /** Of the message being applied, if it is a part of a load. */
  private @Nullable LoadStep step;

  /** Why the last new symbol is not followed; null if it is. */
  private @Nullable IgnoreReason refusal;

  MarketUpdates(
      StageContext context,
      OwnedInstruments instruments,
      MarketStore state,
      EstimateSender sender,
      UnmarkedHistory history,
      MarketAlerts alerts,
      SymbolAdmission admission,
      IdleSymbols idle) {
    this.context = context;
    this.instruments = instruments;
    this.state = state;
    this.sender = sender;
    this.history = history;
    this.alerts = alerts;
    ignored = context.outputs()::ticksIgnored;
    this.admission = admission;
    this.idle = idle;
    early = new EarlyTicks(context, sender);
    instruments.all().forEach(early::watch);
    instruments.onCreate(this::takeBack);
  }

  private void takeBack(OwnedInstrument owned) {
    if (state.takeBack(owned, context.config().settings().session())) {
      tellLedgers(owned.market);
      moved(owned);
    }
  }

  /** Call for a symbol that has come to be needed. */
  private void followIfSetAside(String symbol) {
    if (!instruments.has(symbol) && state.isSetAside(symbol)) {
      instruments.get(symbol);
    }
  }

  void apply(ToMarket message, @Nullable LoadStep of) {
    step = of;
    message.applyTo(this);
    step = null;
  }

  /** Counts the last week's ticks again by the configured hours. */
  void adoptSession() {
    state.saveUsualSession(context.config().settings().session());
    for (OwnedInstrument owned : instruments.all()) {
      owned.market.define(owned.market.instrument());
      tellLedgers(owned.market);
    }
  }

  @Override
  public void minutes(MinuteBatch batch) {
    long wallClock = context.wallClock();
    batch.forEach(
        instruments.bySymbol(),
        this::follows,
        (owned, part, ticks, first) -> {
          if (owned == null) {
            ignored.accept(requireNonNull(refusal), ticks);
            return;
          }
          if (owned.market.ticks().isTooLate(part.newestTime())) {
            rejectLate(owned, ticks, first, batch);
            return;
          }
          owned.market.screen().add(part, ticks, wallClock, ignored);
          early.watch(owned);
          if (step == null) {
            sender.ticked(owned);
          }
          moved(owned);
        });
  }

  private boolean follows(String newSymbol) {
    refusal = admission.refusalOf(newSymbol, step != null);
    return refusal == null;
  }

  private void rejectLate(
      OwnedInstrument owned, int ticks, MinuteBatch.FirstTick first, MinuteBatch from) {
    String topic =
        from.feedTopic().isEmpty()
            ? context.config().topicOf().apply(first.isQuote() ? Kind.QUOTES : Kind.TRADES)
            : from.feedTopic();
    String reason =
        "before 1970, or over 7 days behind the newest tick of "
            + owned.market.instrument().symbol()
            + (ticks == 1 ? "" : ", as are the next " + (ticks - 1) + " of the same minute");
    context
        .outputs()
        .reject(
            new Reject(
                new Origin(
                    topic, from.sourcePartition(), first.offset(), first.key(), first.value()),
                reason));
  }

  @Override
  public void bars(ToMarket.Bars batch) {
    List<Bar> changed = new ArrayList<>();
    for (Bar bar : batch.bars()) {
      if (!admission.takesRecordsOf(bar.symbol())) {
        state.setAside(bar);
        idle.noteSetAside(bar.symbol());
        context.outputs().recordSetAside();
        continue;
      }
      OwnedInstrument owned = instruments.get(bar.symbol());
      boolean revision = bar.date() == owned.market.bars().lastDate();
      if (!owned.market.add(bar)) {
        continue;
      }
      changed.add(bar);
      if (step == null) {
        history.barAdded(owned, revision);
      } else {
        moved(owned);
      }
    }
    if (!changed.isEmpty()) {
      state.save(new ToMarket.Bars(changed));
    }
  }

  /** A bar for tomorrow would end the current day, and freeze its price. */
  @Override
  public void recentBar(ToMarket.RecentBar recent) {
    Bar bar = recent.bar();
    Instrument instrument =
        instruments.has(bar.symbol())
            ? instruments.market(bar.symbol()).instrument()
            : state.recordOf(bar.symbol());
    Session session = context.config().settings().sessionOf(instrument);
    if (session.startOf(bar.date()) > context.wallClock() + Nanos.HOUR) {
      reject(recent, Reject.AHEAD);
    } else if (bar.hasPrice() || instrument.isYield()) {
      bars(new ToMarket.Bars(List.of(bar)));
    } else if (!instrument.provisional()) {
      reject(recent, NOT_A_PRICE.formatted(bar.close()));
    } else {
      // Its record may be on its way, as it is in a load.
      state.keepInCaseOfYield(bar);
      if (step == null) {
        reject(
            recent,
            NOT_A_PRICE.formatted(bar.close())
                + "; it will count if a record of type yield follows");
      }
    }
  }

  private void reject(ToMarket.RecentBar recent, String reason) {
    Origin origin =
        new Origin(
            recent.topic(),
            recent.partition(),
            recent.offset(),
            recent.bar().symbol().getBytes(UTF_8),
            null);
    context.outputs().reject(new Reject(origin, reason, new Input.OfBar(recent.bar())));
  }

  @Override
  public void instrument(Instrument instrument) {
    if (!admission.takesRecordsOf(instrument.symbol())) {
      state.setAside(instrument);
      idle.noteSetAside(instrument.symbol());
      context.outputs().recordSetAside();
      return;
    }
    OwnedInstrument owned = instruments.get(instrument.symbol());
    owned.hasRecord = true;
    owned.market.define(instrument);
    state.save(owned.market.instrument());
    tellLedgers(owned.market);
    if (owned.market.instrument().isYield()) {
      bars(new ToMarket.Bars(state.takeBarsOfYield(instrument.symbol())));
    }
    moved(owned);
  }

  @Override
  public void referenced(ToMarket.Referenced referenced) {
    if (!instruments.add(referenced)) {
      return;
    }
    state.save(referenced);
    followIfSetAside(referenced.symbol());
    if (referenced.isUnderlying() && instruments.has(referenced.symbol())) {
      OwnedInstrument owned = instruments.get(referenced.symbol());
      owned.isUnderlying = true;
      if (owned.market.ticks().newestTime() != Nanos.NONE) {
        moved(owned);
      }
    }
  }

  @Override
  public void split(Split split) {
    OwnedInstrument owned = instruments.get(split.symbol());
    owned.market.add(split);
    state.saveSplits(owned.market);
    tellLedgers(owned.market);
    moved(owned);
  }

  @Override
  public void tickProgress(ToMarket.TickProgress progress) {
    alerts.take(progress);
    idle.take(progress);
  }

  @Override
  public void holders(List<Holding> holdings) {
    alerts.hold(holdings);
    for (Holding holding : holdings) {
      // Even one that has closed again is a part of the day's gain.
      if (alerts.hasHolders(holding.symbol())) {
        followIfSetAside(holding.symbol());
      }
    }
  }

  private void moved(OwnedInstrument owned) {
    if (step == null) {
      history.holdIfAwaitingBars(owned);
    }
    sender.moved(owned, step == null ? null : step.load());
  }

  /** Only here is the time zone known, and with it the moment at which a split takes effect. */
  private void tellLedgers(InstrumentMarket market) {
    if (!market.splits().isEmpty()) {
      context.send(
          Hop.TO_LEDGER,
          Hop.ALL,
          step,
          new ToLedger.NewShares(new ShareChanges(market.instrument().symbol(), market.shares())));
    }
  }
}
