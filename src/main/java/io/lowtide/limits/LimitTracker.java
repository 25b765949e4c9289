package io.lowtide.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.Holding;
import io.lowtide.measures.Flag;
import io.lowtide.measures.PortfolioFacts;
import io.lowtide.measures.PositionRisk;
import io.lowtide.measures.Slice;
import io.lowtide.measures.Slicing;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.products.Exposure;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One limit on one portfolio or slice: its state, its open incident, and the events that change
 * them.
 */
final class LimitTracker implements LimitListener.Waiting {
  private static final int TOP_CONTRIBUTORS = 5;

  private final Portfolios portfolios;

  private final LimitListener listener;
  private final Consumer<LimitTracker> onTaken;
  private Limit limit;
  private boolean ended;

  /** It has a new record, or has been taken up again, and has not been evaluated since. */
  private boolean resumed;

  private @Nullable LimitState state;
  private @Nullable String incidentId;
  private long events;
  private double baseValue;
  private Baseline baseline;
  private LimitReading reading = LimitReading.UNKNOWN;
  private Peak peak;

  /** Set only while the record that follows it is first evaluated. */
  private @Nullable Limit expiredRaise;

  /** As {@link Doubt#bit}s. */
  private int doubts;

  private boolean holdingsExcluded;

  /** It has been evaluated since its status was last taken. */
  private boolean statusWaiting;

  /**
   * @param onTaken told when its status is taken
   */
  LimitTracker(
      TrackerState memory,
      Baseline baseline,
      Portfolios portfolios,
      LimitListener listener,
      Consumer<LimitTracker> onTaken) {
    this.onTaken = onTaken;
    this.portfolios = portfolios;

    this.listener = listener;
    this.limit = memory.limit();
    this.ended = memory.ended();
    this.state = memory.state();
    this.incidentId = memory.incidentId();
    this.events = memory.events();
    this.baseValue = memory.baseValue();
    this.peak = memory.peak();
    this.baseline = baseline;
  }

  Limit limit() {
    return limit;
  }

  boolean isEnded() {
    return ended;
  }

  /** Takes it up again where it ended. */
  void resume(Limit inForce) {
    limit = inForce;
    ended = false;
    resumed = true;
  }

  /**
   * Puts a record in force, and evaluates it if it differs from the last. An incident is about one
   * figure, so a record that bounds another closes it.
   *
   * @param expired the last record, if that was a raise whose time is up
   */
  void enforce(
      Limit record, @Nullable Limit expired, @Nullable Portfolio portfolio, Moment moment) {
    Limit inForce = record.onSlice(limit.slice());
    if (inForce.equals(limit) && !resumed && state != null) {
      return;
    }
    if (incidentId != null && !inForce.rule().measuresTheSameAs(limit.rule())) {
      closeUnjudged(portfolio, moment);
    }
    resume(inForce);
    expiredRaise = expired;
    evaluate(portfolio, moment, Cause.LIMIT);
    expiredRaise = null;
  }

  void end(@Nullable Portfolio portfolio, Moment moment) {
    closeUnjudged(portfolio, moment);
    remember();
    listener.ended(limit);
  }

  /** A limit that ends closes its incident, but nothing has been shown to be within bounds. */
  private void closeUnjudged(@Nullable Portfolio portfolio, Moment moment) {
    ended = true;
    measure(portfolio, moment);
    if (state != LimitState.UNKNOWN) {
      change(LimitState.UNKNOWN, Cause.LIMIT, portfolio, moment);
    }
  }

  /** Ends it with no event, since its slice is gone; returns false if its breach still stands. */
  boolean retire() {
    if (state == LimitState.BREACH) {
      return false;
    }
    ended = true;
    remember();
    listener.ended(limit);
    return true;
  }

  /**
   * Evaluates after a change of holdings. The caller has evaluated just before it, so that any
   * change of state is the trade's.
   */
  void traded(Portfolio portfolio, List<Holding> holdings, Moment moment) {
    double before = utilisation();
    if (evaluate(portfolio, moment, Cause.TRADE) || !limit.measure().restsOnLiquidity()) {
      return;
    }
    if (utilisation() != before) {
      baseValue += utilisation() - before;
      remember();
    }
    boolean grown = false;
    for (Holding holding : holdings) {
      for (String key : PortfolioFacts.keysOf(holding.symbol())) {
        Exposure exposure = portfolio.exposure(key);
        grown |= exposure != null && concerns(exposure) && baseline.include(exposure);
      }
    }
    if (grown) {
      listener.remember(limit, baseline);
    }
  }

  /**
   * Returns whether it has started afresh from the present, as it does at a change of state.
   *
   * @param cause of any change, if the caller knows it
   */
  boolean evaluate(@Nullable Portfolio portfolio, Moment moment, @Nullable Cause cause) {
    LimitState next = measure(portfolio, moment);
    boolean unconfirmed = portfolio != null && Doubt.UNCONFIRMED_PRICE.isIn(portfolio.doubts());
    if (incidentId != null && utilisation() > peak.utilisation() && !unconfirmed) {
      peak = Peak.of(reading);
      remember();
    }
    boolean afresh = next != state || resumed;
    resumed = false;
    if (next != state) {
      change(next, cause == null ? explain(next, portfolio) : cause, portfolio, moment);
    } else if (afresh) {
      rebase(portfolio);
    }
    if (incidentId != null) {
      listener.inBreach(status(next));
    }
    moved();
    return afresh;
  }

  /** Its figure may have changed, though its state has not. */
  void moved() {
    if (!statusWaiting) {
      statusWaiting = true;
      listener.evaluated(this);
    }
  }

  boolean isInBreach() {
    return state == LimitState.BREACH;
  }

  boolean isPlainlyOk() {
    return state == LimitState.OK && doubts == 0 && !holdingsExcluded;
  }

  @Override
  public @Nullable LimitStatus takeStatus() {
    statusWaiting = false;
    if (ended || state == null) {
      return null;
    }
    onTaken.accept(this);
    return statusNow();
  }

  /** A slice that was passed over works out its figure. Null until it has been evaluated. */
  @Nullable LimitStatus statusNow() {
    if (state == null) {
      return null;
    }
    Portfolio portfolio = portfolios.get(limit.portfolio());
    if (limit.rule().hasSlices() && portfolio != null) {
      reading = LimitReading.of(limit, portfolio.valued());
    }
    return status(state);
  }

  /** Makes the present the point from which the next move is explained. */
  void rebase(@Nullable Portfolio portfolio) {
    boolean explained = limit.measure().restsOnLiquidity();
    baseValue =
        portfolio == null ? Double.NaN : LimitReading.of(limit, portfolio.valued()).utilisation();
    baseline = Baseline.of(portfolio != null && explained ? positionsOf(portfolio) : List.of());
    remember();
    listener.remember(limit, baseline);
  }

  private List<Exposure> positionsOf(Portfolio portfolio) {
    Slicing slicing = limit.rule().slicing();
    if (slicing.isWhole() || !Double.isNaN(limit.rule().sumAbove())) {
      return portfolio.exposures();
    }
    Slice slice =
        portfolio
            .valued()
            .slices(slicing)
            .get(Objects.requireNonNullElse(limit.slice(), Slicing.ALL));
    return slice == null ? List.of() : slice.exposures();
  }

  private boolean concerns(Exposure exposure) {
    String slice =
        limit
            .rule()
            .slicing()
            .sliceOf(exposure.profile().instrument(), portfolios.formulas().currency());
    return slice != null && (limit.slice() == null || slice.equals(limit.slice()));
  }

  private LimitState measure(@Nullable Portfolio portfolio, Moment moment) {
    LimitEvaluation found =
        LimitEvaluation.live(
            limit, state, portfolio, portfolios, moment.awaited().apply(limit.portfolio()));
    reading = found.reading();
    doubts = found.doubts();
    holdingsExcluded = portfolio != null && portfolio.hasHoldingsExcluded();
    return found.state();
  }

  private double utilisation() {
    return reading.utilisation();
  }

  private Cause explain(LimitState next, @Nullable Portfolio portfolio) {
    if (portfolio == null
        || state == null
        || state == LimitState.UNKNOWN
        || next == LimitState.UNKNOWN) {
      return Cause.DATA;
    }
    if (!limit.measure().restsOnLiquidity()) {
      return Cause.MARKET;
    }
    double marketOnly =
        LimitReading.of(limit, portfolio.valuedWith(baseline::rewind)).utilisation();
    return Math.abs(utilisation() - marketOnly) > Math.abs(marketOnly - baseValue)
        ? Cause.LIQUIDITY
        : Cause.MARKET;
  }

  private void change(LimitState next, Cause cause, @Nullable Portfolio portfolio, Moment moment) {
    long time = cause == Cause.TRADE ? moment.time() : moment.timeFor(portfolio);
    String slice = limit.slice() == null ? "" : '\n' + limit.slice();
    String seed = limit.id() + '\n' + limit.portfolio() + '\n' + events + '\n' + time + slice;
    String eventId = UUID.nameUUIDFromBytes(seed.getBytes(UTF_8)).toString();
    String incident = next == LimitState.BREACH ? eventId : incidentId;
    LimitState previous = state;
    state = next;
    incidentId = next == LimitState.BREACH ? incident : null;
    peak = next == LimitState.BREACH ? Peak.of(reading) : peak;
    events++;
    listener.event(
        new LimitEvent(
            eventId,
            incident,
            time,
            previous,
            status(next),
            cause,
            topContributors(portfolio),
            flags(portfolio),
            expiredRaise));
    peak = incidentId == null ? Peak.NONE : peak;
    rebase(portfolio);
  }

  private LimitStatus status(LimitState now) {
    return new LimitStatus(
        limit, now, reading, incidentId, peak, Doubt.in(doubts), holdingsExcluded);
  }

  /** As of its last evaluation; null if it has no doubt. */
  @Nullable LimitStatus statusInDoubt() {
    return doubts == 0 || state == null ? null : status(state);
  }

  private List<PositionRisk> topContributors(@Nullable Portfolio portfolio) {
    if (portfolio == null) {
      return List.of();
    }
    Set<String> own =
        limit.rule().slicing().isWhole()
            ? null
            : positionsOf(portfolio).stream()
                .filter(this::concerns)
                .map(Exposure::symbol)
                .collect(Collectors.toSet());
    return portfolio.value().positions().stream()
        .filter(member -> own == null || own.contains(member.symbol()))
        .filter(member -> !Double.isNaN(member.contribution()))
        .sorted(Comparator.comparingDouble(PositionRisk::contribution).reversed())
        .limit(TOP_CONTRIBUTORS)
        .toList();
  }

  private Set<Flag> flags(@Nullable Portfolio portfolio) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    flags.addAll(portfolio == null ? Set.of(Flag.NO_POSITIONS) : portfolio.value().flags());
    flags.addAll(Flag.of(Doubt.in(doubts)));
    if (reading.matchesNothing()) {
      flags.add(Flag.MATCHES_NOTHING);
    }
    if (ended) {
      flags.add(Flag.LIMIT_ENDED);
    }
    return flags;
  }

  private void remember() {
    listener.remember(new TrackerState(limit, ended, state, incidentId, events, baseValue, peak));
  }
}
