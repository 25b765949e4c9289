package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.doubts.OpenDoubt;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.load.LoadTaker;
import io.lowtide.engine.load.Part;
import io.lowtide.engine.load.PendingLoad;
import io.lowtide.engine.load.PendingLoads;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.Store;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Applies the steps of loads to a risk partition, so that no limit sees a part of one. */
final class RiskLoads implements LoadTaker<ToRisk> {
  private final RiskEngine engine;
  private final MarketView market;
  private final BookKeeper books;
  private final MatrixAssembly matrix;
  private final Recorder recorder;
  private final ToRisk.Handler alone;
  private final PendingLoads<ToRisk> loads;
  private final OvertakenValues overtaken;
  private final LoadDoubts doubts;

  /** By portfolio, the step in which its holdings were last held back. */
  private final Map<String, LoadStep> heldHoldings = new HashMap<>();

  /** By load, the portfolios whose holdings it holds back in its opening. */
  private final Map<String, Set<String>> heldOpenings = new TreeMap<>();

  /** The portfolios for which a NAV that came with no markers has been held back. */
  private final Set<String> heldNavs = new HashSet<>();

  /** By load, the limits that it holds back. */
  private final Map<String, List<Limit>> heldLimits = new HashMap<>();

  /**
   * @param alone takes the messages that are no part of a load
   */
  RiskLoads(
      StageContext context,
      RiskEngine engine,
      MarketView market,
      BookKeeper books,
      MatrixAssembly matrix,
      Recorder recorder,
      ToRisk.Handler alone) {
    this.engine = engine;
    this.market = market;
    this.books = books;
    this.matrix = matrix;
    this.recorder = recorder;
    this.alone = alone;
    overtaken = new OvertakenValues(context);
    doubts = new LoadDoubts(context, engine);
    loads = new PendingLoads<>(context, Hop.TO_RISK, Store.RISK_STATE, this);
    loads.countArrivalsFrom(overtaken.newestArrival());
    loads.restore();
  }

  void receive(Envelope<ToRisk> envelope) {
    boolean waits = envelope.step() == null && !loads.holding().isEmpty();
    String portfolio = waits ? portfolioOf(envelope.message()) : null;
    loads.receive(
        portfolio == null ? envelope : new Envelope<>(stepAheadOf(portfolio), envelope.message()));
  }

  /** Null unless it is about one portfolio's holdings. */
  private static @Nullable String portfolioOf(ToRisk message) {
    return message instanceof ToRisk.Holdings holdings
        ? holdings.portfolio()
        : message instanceof ToRisk.Rejected rejected ? rejected.portfolio() : null;
  }

  /**
   * A fill's holdings may include a part of what the ledger has sent of a load, so they wait for
   * the rest. That wait is only for the other ledgers, never for a producer.
   */
  private @Nullable LoadStep stepAheadOf(String portfolio) {
    LoadStep step = heldHoldings.get(portfolio);
    if (step != null && loads.holds(step)) {
      return step;
    }
    return heldLimits.containsKey(LoadStep.UNMARKED_HOLDINGS.load())
            || (heldNavs.contains(portfolio) && loads.holds(LoadStep.UNMARKED_HOLDINGS))
        ? LoadStep.UNMARKED_HOLDINGS
        : null;
  }

  /** Brings the time, and what each portfolio waits for, up to the present. */
  void catchUp() {
    long reached = Nanos.NONE;
    for (PendingLoad load : loads.open()) {
      if (isPlayed(load)) {
        reached = Math.max(reached, load.released());
      }
    }
    market.setTime(reached);
    matrix.advance();
    doubts.update(loads.open(), matrix.isLoading());
  }

  /** Applies the steps that are whole and were left for later. */
  void advance() {
    matrix.advance();
    loads.beforeCommit();
    if (loads.holding().isEmpty()) {
      overtaken.clear();
      heldHoldings.clear();
      heldNavs.clear();
    }
    for (PendingLoad load : loads.open()) {
      if (load.isMarked() && load.isSilent() && heldLimits.containsKey(load.id())) {
        showNewLimits(requireNonNull(heldLimits.remove(load.id())));
      }
    }
  }

  /** The new limits of a load that has stopped are set, so that they can say what they wait for. */
  private void showNewLimits(List<Limit> limits) {
    catchUp();
    books.change(
        List.of(), limits.stream().filter(limit -> !engine.limits().knows(limit.id())).toList());
  }

  /** No load is arriving, and nothing is held back. */
  boolean isAtRest() {
    return !loads.isAnyArriving() && loads.holding().isEmpty();
  }

  /** Whether a load is giving the market its time. */
  boolean isPlaying() {
    return loads.open().stream().anyMatch(RiskLoads::isPlayed);
  }

  private static boolean isPlayed(PendingLoad load) {
    return load.isMarked() && load.hasMarketData() && !load.isTimedOut();
  }

  boolean isReplaying() {
    for (PendingLoad load : loads.open()) {
      if (load.hasTicks() && !load.isTimedOut()) {
        return true;
      }
    }
    return false;
  }

  /** Those that loads give a portfolio. */
  List<OpenDoubt> doubtsOf(String portfolio) {
    return doubts.of(portfolio);
  }

  void publishIncomplete() {
    doubts.publish();
  }

  @Override
  public boolean takesWholeSteps() {
    return true;
  }

  @Override
  public boolean isReady() {
    matrix.advance();
    return !matrix.isFactoring() && recorder.isReadyForStep();
  }

  @Override
  public void held(String load, Part<ToRisk> part) {
    if (part.message() instanceof ToRisk.Holdings holdings) {
      heldHoldings.put(holdings.portfolio(), new LoadStep(load, part.step()));
      if (part.step() == LoadStep.OPENING) {
        heldOpenings.computeIfAbsent(load, unused -> new HashSet<>()).add(holdings.portfolio());
      }
    } else if (part.message() instanceof ToRisk.NewNav each && !LoadStep.isMarked(load)) {
      heldNavs.add(each.nav().portfolio());
    } else if (part.message() instanceof ToRisk.NewLimit limit) {
      heldLimits.computeIfAbsent(load, unused -> new ArrayList<>()).add(limit.limit());
    }
  }

  @Override
  public void applyAlone(ToRisk message) {
    if (!loads.holding().isEmpty()) {
      overtaken.overtakes(message, loads.nextArrival());
    }
    message.applyTo(alone);
  }

  @Override
  public void apply(PendingLoad load, List<Part<ToRisk>> parts) {
    StepContents step = sort(load, leaveBooksToAnotherLoad(load, parts));
    if (!step.limits.isEmpty()) {
      heldLimits.remove(load.id());
    }
    // A load's first step replaces what was there, so the old books are not judged on its prices.
    boolean first = load.isMarked() && load.released() == LoadStep.NONE;
    if (first) {
      engine.evaluate();
    }
    doubts.update(loads.open(), matrix.isLoading());
    if (!first) {
      engine.evaluate();
    }
    boolean inTurn = isPlayed(load) && load.unfinished() != LoadStep.OPENING;
    recorder.beforeMarket(step, inTurn);
    step.rejected.stream().filter(each -> !each.rejections().isEmpty()).forEach(alone::rejected);
    step.dismissals.forEach(alone::dismissal);
    applyMarket(load, step);
    // Nor are a step's prices judged against the NAV that it replaces.
    if (!first && step.navs.isEmpty()) {
      engine.evaluate();
    }
    boolean changesBooks =
        step.changesBooks() && !(recorder.hasEndedItsDay() && books.hasAllOf(step));
    if (changesBooks && inTurn) {
      recorder.beforeBooksOfStep(load.unfinished());
    } else if (changesBooks) {
      recorder.beforeLiveBooks(step.newestOfBooks());
    }
    step.navs.forEach(books::state);
    step.joinFillsToNavs();
    step.openWithFirstFills(name -> engine.portfolios().get(name) != null);
    books.change(step.together, step.limits);
    step.fills.forEach(fill -> books.change(List.of(fill), List.of()));
    step.rejected.forEach(alone::rejected);
    if (inTurn) {
      recorder.stepApplied();
    }
  }

  /**
   * Two loads of the same books can be whole in another order at each ledger, so that neither alone
   * is a state that a user sent. The first then waits for the second, which every ledger is about
   * to pass.
   *
   * @return the parts to apply now
   */
  private List<Part<ToRisk>> leaveBooksToAnotherLoad(PendingLoad load, List<Part<ToRisk>> parts) {
    Set<String> portfolios = heldOpenings.remove(load.id());
    if (portfolios == null || load.unfinished() != LoadStep.OPENING) {
      return parts;
    }
    String other =
        heldOpenings.entrySet().stream()
            .filter(each -> !Collections.disjoint(each.getValue(), portfolios))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(null);
    if (other == null) {
      return parts;
    }
    heldLimits.remove(load.id());
    List<Part<ToRisk>> rest = new ArrayList<>();
    for (Part<ToRisk> part : parts) {
      if (part.message() instanceof ToRisk.Holdings each && load.isMarked()) {
        loads.hold(
            other,
            new Part<>(
                part.step(),
                part.arrival(),
                new ToRisk.Holdings(each.portfolio(), each.holdings(), false, each.orderFill())));
      } else if (part.message() instanceof ToRisk.Holdings
          || part.message() instanceof ToRisk.Rejected
          || part.message() instanceof ToRisk.NewNav
          || part.message() instanceof ToRisk.NewLimit) {
        loads.hold(other, part);
      } else {
        rest.add(part);
      }
    }
    return rest;
  }

  private StepContents sort(PendingLoad load, List<Part<ToRisk>> parts) {
    boolean othersHold = loads.holding().stream().anyMatch(other -> !other.equals(load.id()));
    StepContents step = new StepContents();
    for (Part<ToRisk> part : parts) {
      for (ToRisk message : overtaken.stillNewest(part)) {
        step.add(message, load.isMarked() && part.step() == LoadStep.OPENING);
        if (othersHold) {
          overtaken.overtakes(message, part.arrival());
        }
      }
    }
    return step;
  }

  private void applyMarket(PendingLoad load, StepContents step) {
    long before = market.clock().marketTime();
    step.estimates.forEach(market::hear);
    boolean ticked = market.clock().marketTime() > before;
    if (ticked || (load.hasMarketData() && load.unfinished() != LoadStep.OPENING)) {
      market.setTimeOfStep(ticked ? Nanos.NONE : load.unfinished());
    }
    step.profiles.forEach(market::apply);
    step.minutes.forEach(market::apply);
    step.estimates.forEach(market::apply);
    if (!step.estimates.isEmpty()) {
      market.judgeStep();
    }
  }

  @Override
  public void ended(PendingLoad load, @Nullable PendingLoad replacement) {
    if (replacement == null && load.isMarked() && load.hasMarketData()) {
      doubts.update(loads.open(), matrix.isLoading());
      engine.evaluate();
      recorder.loadEnded();
    }
    heldOpenings.remove(load.id());
    heldLimits.remove(load.id());
  }
}
