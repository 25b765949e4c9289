package io.lowtide.engine.ledger;

import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.load.LoadTaker;
import io.lowtide.engine.load.Part;
import io.lowtide.engine.load.PendingLoad;
import io.lowtide.engine.load.PendingLoads;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.ToLedger;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Ledger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Owns some books. Sends a book's absolute holdings to its own portfolio and to each parent. */
public final class LedgerStage implements Stage.Receiving<ToLedger> {
  private static final int HOLDINGS_A_BATCH = 500;

  private final StageContext context;
  private final Ledger ledger;
  private final OldRecords old;
  private final HolderRelay holders;
  private final PendingLoads<ToLedger> loads;
  private final PrefixedStore<ToRisk.Rejected> rejected;
  private final List<Holding> fromPositions = new ArrayList<>();

  /** The books with a fill that waits behind records with no markers. */
  private final Set<String> booksWithHeldFills = new HashSet<>();

  public LedgerStage(StageContext context) {
    this.context = context;
    holders = new HolderRelay(context);
    StoredLedger records = new StoredLedger(context.storage());
    ledger = new Ledger(records, context.config().settings().session()::dateOf);
    old = new OldRecords(context, records, ledger);
    rejected = context.backup(Store.LEDGER, "rejected", ToRisk.Rejected.class);
    rejected.forEach((names, its) -> ledger.rejections().restore(its.book(), its.rejections()));
    loads = new PendingLoads<>(context, Hop.TO_LEDGER, Store.LEDGER, new Loads());
    loads.restore();
  }

  /** A book's fills stay in order, even if an intake has restarted and forgotten that some wait. */
  @Override
  public void receive(Envelope<ToLedger> envelope) {
    if (!booksWithHeldFills.isEmpty() && !loads.holds(LoadStep.UNMARKED_HOLDINGS)) {
      booksWithHeldFills.clear();
    }
    loads.receive(
        envelope.step() == null
                && envelope.message() instanceof ToLedger.NewFill next
                && booksWithHeldFills.contains(next.fill().portfolio())
            ? new Envelope<>(LoadStep.UNMARKED_HOLDINGS, next)
            : envelope);
  }

  @Override
  public void beforeCommit() {
    loads.beforeCommit();
    holders.flush();
    old.advance(() -> !loads.isAnyArriving() && loads.holding().isEmpty());
  }

  /** Call {@link #sendPositions} after the last of a step. */
  private void post(ToLedger message, @Nullable LoadStep step) {
    if (!old.admits(message)) {
      return;
    }
    if (message instanceof ToLedger.NewFill each) {
      sendPositions(step);
      send(message.applyTo(ledger), each.fill(), step);
      return;
    }
    for (Holding holding : message.applyTo(ledger)) {
      fromPositions.add(holding);
      if (fromPositions.size() >= HOLDINGS_A_BATCH) {
        sendPositions(step);
      }
    }
  }

  private void sendPositions(@Nullable LoadStep step) {
    send(fromPositions, null, step);
    fromPositions.clear();
    sendRejections(step);
  }

  /** After the holdings that settle them, so that no limit is trusted on the old ones. */
  private void sendRejections(@Nullable LoadStep step) {
    ledger
        .rejections()
        .takeChanged(
            (book, its) -> {
              if (its.isEmpty()) {
                rejected.remove(book);
              } else {
                rejected.put(new ToRisk.Rejected(book, book, its), book);
              }
              for (String portfolio : Holding.portfoliosOf(book)) {
                context.send(
                    Hop.TO_RISK,
                    context.partitionOf(portfolio),
                    step,
                    new ToRisk.Rejected(portfolio, book, its));
              }
            });
  }

  private void send(List<Holding> holdings, @Nullable Fill fill, @Nullable LoadStep step) {
    String orderBook = fill == null || fill.orderId() == null ? null : fill.portfolio();
    holdings.forEach(holders::add);
    Holding.byPortfolio(holdings)
        .forEach(
            (portfolio, its) ->
                context.send(
                    Hop.TO_RISK,
                    context.partitionOf(portfolio),
                    step,
                    new ToRisk.Holdings(
                        portfolio, its, fill != null, portfolio.equals(orderBook) ? fill : null)));
  }

  private final class Loads implements LoadTaker<ToLedger> {
    /** Fills go last, so that each is judged on the books that the step's positions give. */
    @Override
    public int rank(ToLedger message) {
      return message instanceof ToLedger.NewFill ? 1 : 0;
    }

    @Override
    public void held(String load, Part<ToLedger> part) {
      if (!LoadStep.isMarked(load) && part.message() instanceof ToLedger.NewFill each) {
        booksWithHeldFills.add(each.fill().portfolio());
      }
    }

    /** A position record comes alone from a load that has ended, or from format 1. */
    @Override
    public void applyAlone(ToLedger message) {
      post(message, null);
      sendPositions(null);
    }

    @Override
    public void apply(PendingLoad load, List<Part<ToLedger>> parts) {
      LoadStep step = new LoadStep(load.id(), load.unfinished());
      parts.forEach(part -> post(part.message(), step));
      sendPositions(step);
    }

    @Override
    public void pass(PendingLoad load) {
      context.send(Hop.TO_RISK, Hop.ALL, load.passedBy("ledger " + context.partition()));
      holders.reached(load, load.isTimedOut() || load.released() == LoadStep.END);
    }

    @Override
    public void ended(PendingLoad load, @Nullable PendingLoad replacement) {
      if (replacement != null) {
        holders.reached(load, true);
      }
    }
  }
}
