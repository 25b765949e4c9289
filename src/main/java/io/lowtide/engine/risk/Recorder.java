package io.lowtide.engine.risk;

import io.lowtide.doubts.Doubt;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.history.HistoryOutputs;
import io.lowtide.engine.history.RecordedUntil;
import io.lowtide.engine.history.StoredPortfolio;
import io.lowtide.engine.history.StoredPortfolio.Occasion;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.TickTimes;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Awaited;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.market.Profile;
import io.lowtide.market.Session;
import io.lowtide.market.Settings;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.portfolio.Portfolio;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides when a minute or a day has ended, for the chart and for history. It is told of each input
 * before that is applied, so it records the state in which the minute or the day ended.
 */
final class Recorder {
  /** A live minute is known if nothing but this much of its end was folded into later ticks. */
  private static final long UNSEEN = 10 * Nanos.SECOND;

  /** A minute ends with no later input once this much more time has passed. */
  private static final long LATE = 2 * Nanos.SECOND;

  /** After this long with no input, none is still on its way, and the day is stored as it is. */
  private static final long QUIET = 30 * Nanos.SECOND;

  /** A thin feed has many quiet spells. */
  private static final long BETWEEN_QUIET_SPELLS = 5 * Nanos.MINUTE;

  /** A longer time between two commits was a pause of the engine, and not of its input. */
  private static final long LONGEST_WAIT = 2 * Nanos.SECOND;

  /** Live, about this many positions are recorded in one commit, which events must wait for. */
  private static final int LIVE_SHARE = 400;

  /** The same for a load, whose transactions must not time out. */
  private static final int LOAD_SHARE = 50_000;

  private final StageContext context;
  private final Settings settings;
  private final RiskEngine engine;
  private final MarketView market;
  private final MinuteRecorder minutes;
  private final StoredTimes storedTimes;
  private final PrefixedStore<RecordedUntil> stored;
  private final boolean wanted;

  /** The portfolios that are new today, and have not yet had whole figures. */
  private final Set<String> unstarted = new TreeSet<>();

  private RecordedUntil until;
  private RecordedUntil saved;

  /** The market time up to which no input has come since the last. */
  private long heardUntil;

  private long quietFor;
  private long quietSpellAt;
  private long committedAt;
  private boolean profileChanged;

  // In this transaction.
  private boolean hadEvent;
  private int recorded;

  Recorder(StageContext context, RiskEngine engine, MarketView market) {
    this.context = context;
    this.engine = engine;
    this.market = market;
    settings = context.config().settings();
    HistoryOutputs history = context.history();
    wanted = history != null || context.dashboard() != DashboardOutputs.NONE;
    minutes = new MinuteRecorder(context, engine, history);
    storedTimes = new StoredTimes(context, engine, history, minutes::isInDoubt);
    stored = context.backup(Store.RISK_STATE, "recorded-until", RecordedUntil.class);
    until = Objects.requireNonNullElse(stored.get(), RecordedUntil.NOTHING);
    saved = until;
    // What came while the engine was down may take a while to get here.
    heardUntil = until.time() == Nanos.NONE ? Nanos.NONE : until.time() - QUIET;
    committedAt = context.wallClock();
  }

  /** Live estimates. They do not hurry an incident of this transaction, whose event would wait. */
  void before(EstimateBatch batch) {
    if (!hadEvent) {
      storeDue();
    }
    boolean ticked = batch.ticks().newest() != Nanos.NONE;
    if (!beforeTicks(List.of(batch), false) && (ticked || profileChanged)) {
      reopen(ticked);
    }
    profileChanged = false;
  }

  /**
   * A live profile: of a bar, of a day that ticks have ended, or the same again after a restart.
   */
  void before(Profile profile) {
    if (isNew(profile)) {
      storeDue();
      profileChanged = true;
      if (!hasTicksOf(closeDateOf(profile))) {
        beforeClose(profile, false);
      }
    }
  }

  /**
   * The market data of a load's step.
   *
   * @param inTurn all earlier input has been applied
   */
  void beforeMarket(StepContents step, boolean inTurn) {
    storeDue();
    if (beforeTicks(step.estimates, inTurn)) {
      return;
    }
    boolean changed = false;
    for (Profile profile : step.profiles) {
      changed |= isNew(profile) && !beforeClose(profile, inTurn);
    }
    if (changed) {
      reopen(false);
    }
  }

  /** The holdings, NAVs or limits of a step that is played in its turn. */
  void beforeBooksOfStep(long step) {
    beforeBooks(step, true);
  }

  /**
   * Live holdings, NAVs or limits.
   *
   * @param ownTime counts only until the first tick; {@link Nanos#NONE} if they have none
   */
  void beforeLiveBooks(long ownTime) {
    long now = market.clock().now(context.wallClock());
    beforeBooks(now == Nanos.NONE ? ownTime : now, false);
  }

  /** A record dated at midnight is of the day that ends then, like a bar. */
  private void beforeBooks(long time, boolean inTurn) {
    storeDue();
    if (wanted && time != Nanos.NONE) {
      long at = Math.max(until.time(), Math.min(time, context.wallClock()));
      int date = at == until.time() ? until.date() : settings.session().dateOf(at - 1);
      reach(new RecordedUntil(at, date, until.newestTick(), true, true), inTurn);
    }
  }

  /** Returns whether they move market time on. */
  private boolean beforeTicks(List<EstimateBatch> batches, boolean inTurn) {
    TickTimes ticks = TickTimes.NONE;
    for (EstimateBatch batch : batches) {
      TickTimes unheard = market.clock().unheard(batch.ticks());
      ticks = ticks.and(unheard.newest(), unheard.second());
    }
    long newest = Math.min(ticks.newest(), context.wallClock());
    if (!wanted || newest <= market.clock().marketTime() || newest == until.newestTick()) {
      return false;
    }
    boolean sameMinute = Nanos.minuteOf(newest) == Nanos.minuteOf(until.newestTick());
    int date = sameMinute && until.time() == until.newestTick() ? until.date() : dateOf(newest);
    if (date < until.date() && newest < until.newestTick()) {
      // The later date was that of a misdated tick.
      until = until.withOpen(false, false);
    }
    if (until.newestTick() != Nanos.NONE
        && newest - until.newestTick() > settings.model().oldAfter().toNanos()
        && !market.clock().bearsOut(ticks)) {
      // If it is rightly dated, the day is over, and the next tick begins the new one.
      endMinutes(until.withOpen(false, false), knownUntil(inTurn), inTurn);
      endDay();
      storeDue();
    } else {
      reach(new RecordedUntil(newest, date, newest, true, true), inTurn);
    }
    return true;
  }

  /** Returns whether it moves the time on. It has a minute only on a date with no ticks. */
  private boolean beforeClose(Profile profile, boolean inTurn) {
    if (profile.lastCloseTime() == Nanos.NONE) {
      return false;
    }
    int date = closeDateOf(profile);
    long known =
        Math.min(settings.sessionOf(profile.instrument()).startOf(date + 1), context.wallClock());
    if (known <= until.time()) {
      return false;
    }
    reach(
        new RecordedUntil(
            known, Math.max(date, until.date()), until.newestTick(), !hasTicksOf(date), true),
        inTurn);
    return true;
  }

  private boolean isNew(Profile profile) {
    return wanted && !profile.equals(engine.portfolios().instrument(profile.symbol()).profile());
  }

  private int closeDateOf(Profile profile) {
    return profile.lastCloseTime() == Nanos.NONE
        ? Integer.MIN_VALUE
        : settings.sessionOf(profile.instrument()).dateOf(profile.lastCloseTime());
  }

  private boolean hasTicksOf(int date) {
    return until.newestTick() != Nanos.NONE && dateOf(until.newestTick()) >= date;
  }

  private int dateOf(long time) {
    return settings.session().dateOf(time);
  }

  /** For input that changes the figures and not the time. Only ticks change a minute of ticks. */
  private void reopen(boolean byTicks) {
    quietFor = 0;
    if (until.time() != Nanos.NONE) {
      until = until.withOpen(until.minuteOpen() || byTicks || !hasTicksOf(until.date()), true);
    }
  }

  private void reach(RecordedUntil next, boolean inTurn) {
    if (until.time() != Nanos.NONE && Nanos.minuteOf(next.time()) != Nanos.minuteOf(until.time())) {
      endMinutes(next, knownUntil(inTurn), inTurn);
    }
    if (next.date() != until.date()) {
      endDay();
      storeDue();
    }
    until = next.withOpen(next.minuteOpen() || until.minuteOpen(), true);
    heardUntil = next.time();
    quietFor = 0;
  }

  private long knownUntil(boolean inTurn) {
    return inTurn || until.newestTick() == Nanos.NONE ? Nanos.NEVER : heardUntil + UNSEEN;
  }

  /**
   * Ends the open minute, and those after it that had no input.
   *
   * @param knownUntil a minute that ends later is left out
   */
  private void endMinutes(RecordedUntil next, long knownUntil, boolean inTurn) {
    List<Long> times = new ArrayList<>();
    long end = endOfMinute();
    if (until.minuteOpen() && end <= knownUntil) {
      times.add(until.time());
    }
    if (next.minuteOpen() && hasTicksOf(next.date())) {
      times.addAll(quietMinutes(end, Math.min(next.time(), knownUntil), next.date()));
    }
    until = until.withOpen(false, until.dayOpen());
    // Live input that outruns the engine or the recorder leaves a gap.
    if (inTurn || !(minutes.hasWaiting() || isCatchingUp())) {
      minutes.end(times, until.date());
    }
    recorded += minutes.write(inTurn ? Integer.MAX_VALUE : LIVE_SHARE - recorded);
  }

  /** The start of each. Those in which an open market was silent for too long are not known. */
  private List<Long> quietMinutes(long from, long to, int date) {
    List<Long> starts = new ArrayList<>();
    if (to - from >= Nanos.MINUTE) {
      Set<Session> sessions = market.sessions();
      long silentFrom = until.newestTick() + settings.model().silentAfter().toNanos();
      for (long start = from; start + Nanos.MINUTE <= to; start += Nanos.MINUTE) {
        if (dateOf(start) == date && (start < silentFrom || !isAnyOpen(sessions, start))) {
          starts.add(start);
        }
      }
    }
    return starts;
  }

  private static boolean isAnyOpen(Set<Session> sessions, long time) {
    return sessions.stream().anyMatch(session -> session.day(session.dateOf(time)).isOpen(time));
  }

  private long endOfMinute() {
    return (Nanos.minuteOf(until.time()) + 1) * Nanos.MINUTE;
  }

  private void endMinute() {
    if (until.minuteOpen()) {
      minutes.end(List.of(until.time()), until.date());
      until = until.withOpen(false, until.dayOpen());
    }
  }

  private void endDay() {
    if (until.dayOpen()) {
      storedTimes.addAll(now(Occasion.DAY_END));
      unstarted.clear();
      until = until.withOpen(until.minuteOpen(), false);
    }
  }

  private StoredPortfolio.When now(Occasion occasion) {
    return new StoredPortfolio.When(occasion, until.time(), until.date(), Nanos.NONE);
  }

  /** A portfolio is about to get its first holdings. */
  void opens(String portfolio) {
    if (wanted) {
      unstarted.add(portfolio);
    }
  }

  /** Call between two inputs. */
  private void startWhatIsWhole() {
    for (Iterator<String> names = unstarted.iterator(); names.hasNext(); ) {
      Portfolio portfolio = engine.portfolios().get(names.next());
      if (portfolio != null
          && portfolio.isComplete()
          && portfolio.blindingDoubts(null) == 0
          && until.time() != Nanos.NONE) {
        storedTimes.add(portfolio.name(), now(Occasion.START));
        names.remove();
      }
    }
  }

  void event(LimitEvent event) {
    hadEvent = true;
    if (event.status().state() == LimitState.BREACH) {
      long time = Math.max(event.time(), until.time());
      storedTimes.add(
          event.status().limit().portfolio(),
          new StoredPortfolio.When(
              Occasion.INCIDENT,
              time,
              time == until.time() ? until.date() : dateOf(time),
              event.time()));
    }
  }

  /** Stores all that waits, while the state is still that of its time. */
  private void storeDue() {
    recorded += storedTimes.write(Integer.MAX_VALUE);
  }

  /** A load's step has been applied, and the next may follow in the same transaction. */
  void stepApplied() {
    startWhatIsWhole();
    storeDue();
  }

  void filled(String portfolio, Holding holding) {
    if (wanted) {
      minutes.filled(portfolio, holding, until.time());
    }
  }

  /** Call with each portfolio record published. */
  void published(PortfolioRisk risk) {
    if (until.minuteOpen()) {
      minutes.showSoFar(risk, until.time());
    }
  }

  /** A load's last minute and last day end with it, unless the engine has more to catch up with. */
  void loadEnded() {
    if (!isCatchingUp()) {
      endMinute();
      endDay();
      storeDue();
      recorded += minutes.write(Integer.MAX_VALUE);
    }
  }

  /** With a backlog or a correlation matrix, its state is not that of any one time. */
  private boolean isCatchingUp() {
    return engine.portfolios().all().stream()
        .anyMatch(
            portfolio ->
                Doubt.BEHIND.isIn(portfolio.doubts())
                    || engine.awaitedBy(portfolio.name()) == Awaited.CORRELATIONS);
  }

  /** False once this transaction has recorded enough. */
  boolean isReadyForStep() {
    return recorded < LOAD_SHARE;
  }

  boolean hasEndedItsDay() {
    return !until.dayOpen();
  }

  boolean hasWaiting() {
    return minutes.hasWaiting() || storedTimes.hasWaiting();
  }

  /**
   * Call once limits have been evaluated.
   *
   * @param loading a load is being played, whose pauses say nothing of the market
   */
  void beforeCommit(boolean loading) {
    if (!loading && until.time() != Nanos.NONE) {
      startWhatIsWhole();
      endWhatIsQuiet();
    }
    committedAt = context.wallClock();
    int share = hadEvent ? 0 : LIVE_SHARE - recorded;
    minutes.write(share - storedTimes.write(share));
    minutes.save();
    storedTimes.save();
    if (!until.equals(saved)) {
      saved = until;
      stored.put(until);
    }
    hadEvent = false;
    recorded = 0;
  }

  private void endWhatIsQuiet() {
    long now = context.wallClock();
    if (context.host().behindSince() == Nanos.NONE) {
      long waited = Math.max(0, Math.min(LONGEST_WAIT, now - committedAt));
      heardUntil += waited;
      quietFor += waited;
    }
    if (until.minuteOpen() && heardUntil >= endOfMinute() + LATE && !isCatchingUp()) {
      endMinute();
    }
    if (until.dayOpen()
        && quietFor >= QUIET
        && now - quietSpellAt >= BETWEEN_QUIET_SPELLS
        && !isCatchingUp()) {
      quietSpellAt = now;
      endDay();
    }
  }
}
