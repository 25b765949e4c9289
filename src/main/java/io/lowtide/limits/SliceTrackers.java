package io.lowtide.limits;

import static java.util.Objects.requireNonNull;

import io.lowtide.ledger.Holding;
import io.lowtide.market.GivenValues;
import io.lowtide.measures.Measure;
import io.lowtide.measures.ValuedPortfolio;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One limit on one portfolio: its one tracker, or one for each slice as slices come and go. */
final class SliceTrackers {
  private final Portfolios portfolios;
  private final LimitListener listener;

  /** By slice. Ended ones stay a while, so that one that returns continues its chain of events. */
  private final Map<@Nullable String, LimitTracker> all = new HashMap<>();

  private final List<LimitTracker> active = new ArrayList<>(1);

  /** The trackers whose status has been taken since they were last evaluated. */
  private final List<LimitTracker> published = new ArrayList<>();

  private Limit limit;

  /** Those that had a flag, or a state other than {@code OK}, when they were last evaluated. */
  private final List<LimitTracker> notOk = new ArrayList<>();

  /** It has slices, and all have been evaluated since they or its record last changed. */
  private boolean settled;

  /** The slices that there are. The tracker of any other ends as soon as it is out of breach. */
  private Set<@Nullable String> present = new HashSet<>();

  /** The portfolio's count of changes to its slices when they were last looked at. */
  private long arrangements = -1;

  SliceTrackers(Limit limit, Portfolios portfolios, LimitListener listener) {
    this.limit = limit.onSlice(null);
    this.portfolios = portfolios;
    this.listener = listener;
  }

  Limit limit() {
    return limit;
  }

  List<LimitTracker> active() {
    return active;
  }

  boolean isEnded() {
    return active.isEmpty();
  }

  void restore(TrackerState memory, Baseline baseline) {
    LimitTracker tracker = new LimitTracker(memory, baseline, portfolios, listener, published::add);
    all.put(memory.limit().slice(), tracker);
    if (!memory.ended()) {
      limit = memory.limit().onSlice(null);
      active.add(tracker);
    }
  }

  /** Puts a record in force, and evaluates it if it differs from the last. */
  void enforce(
      Limit inForce, @Nullable Limit expiredRaise, @Nullable Portfolio portfolio, Moment moment) {
    if (!isEnded()
        && (inForce.rule().hasSlices() != limit.rule().hasSlices()
            || (inForce.rule().hasSlices()
                && !Objects.equals(
                    inForce.rule().slicing().per(), limit.rule().slicing().per())))) {
      end(portfolio, moment);
    }
    limit = inForce;
    arrangements = -1;
    findSlices(portfolio);
    active.forEach(tracker -> tracker.enforce(inForce, expiredRaise, portfolio, moment));
    dropVanished();
    settled = false;
  }

  void end(@Nullable Portfolio portfolio, Moment moment) {
    active.forEach(tracker -> tracker.end(portfolio, moment));
    active.clear();
    settled = false;
  }

  /** Ends it with no event. None of its slices may be in breach. */
  void retire() {
    active.forEach(LimitTracker::retire);
    active.clear();
    settled = false;
  }

  /** Drops the tracker of a slice that has ended, and returns whether none is left. */
  boolean forget(@Nullable String slice) {
    LimitTracker ended = all.remove(slice);
    published.remove(ended);
    notOk.remove(ended);
    return all.isEmpty();
  }

  void evaluate(@Nullable Portfolio portfolio, Moment moment) {
    evaluate(portfolio, moment, null);
  }

  void traded(Portfolio portfolio, List<Holding> holdings, Moment moment) {
    if (!limit.rule().hasSlices()) {
      active.forEach(tracker -> tracker.traded(portfolio, holdings, moment));
      published.clear();
      return;
    }
    evaluate(portfolio, moment, Cause.TRADE);
    // What a slice stood at before the trade is not kept, so its moves are explained from here on.
    if (limit.measure().restsOnLiquidity()) {
      holdings.stream()
          .map(holding -> portfolios.instrument(holding.symbol()).profile().instrument())
          .map(
              instrument ->
                  limit.rule().slicing().sliceOf(instrument, portfolios.formulas().currency()))
          .distinct()
          .map(all::get)
          .filter(tracker -> tracker != null && !tracker.isEnded())
          .forEach(tracker -> tracker.rebase(portfolio));
    }
  }

  /**
   * On sound data, a slice that is {@code OK} and not near its threshold is passed over. It works
   * out its figure only when its status is taken.
   */
  private void evaluate(@Nullable Portfolio portfolio, Moment moment, @Nullable Cause cause) {
    findSlices(portfolio);
    List<LimitTracker> due = active;
    if (settled
        && portfolio != null
        && portfolio.blindingDoubts(null) == 0
        && !portfolio.hasHoldingsExcluded()
        && moment.awaited().apply(limit.portfolio()) == Awaited.NOTHING) {
      double warnAt = GivenValues.or(limit.warnAt(), portfolios.formulas().model().warnAt());
      due = new ArrayList<>(notOk);
      for (String slice : LimitReading.slicesAbove(warnAt, limit, portfolio.valued())) {
        LimitTracker tracker = requireNonNull(all.get(slice));
        if (tracker.isPlainlyOk()) {
          due.add(tracker);
        }
      }
      published.forEach(LimitTracker::moved);
    }
    published.clear();
    notOk.clear();
    for (LimitTracker tracker : due) {
      tracker.evaluate(portfolio, moment, cause);
      if (!tracker.isPlainlyOk()) {
        notOk.add(tracker);
      }
    }
    dropVanished();
    settled = limit.rule().hasSlices() && !present.contains(null);
  }

  private void findSlices(@Nullable Portfolio portfolio) {
    boolean sliced = limit.rule().hasSlices();
    ValuedPortfolio<?> valued = portfolio != null && sliced ? portfolio.valued() : null;
    // A position that was closed during the day counts until the day ends.
    if (arrangements == (valued == null ? 0 : valued.arrangements())
        && !(sliced && limit.measure() == Measure.DAY_PNL)) {
      return;
    }
    List<@Nullable String> slices = LimitReading.slicesOf(limit, valued);
    // Read again, since the first call for a slicing makes its slices.
    arrangements = valued == null ? 0 : valued.arrangements();
    Set<@Nullable String> found = new HashSet<>(slices);
    settled &= found.equals(present);
    present = found;
    for (String slice : slices) {
      LimitTracker tracker = all.computeIfAbsent(slice, this::newTracker);
      if (tracker.isEnded()) {
        tracker.resume(limit.onSlice(slice));
        active.add(tracker);
      }
    }
  }

  private LimitTracker newTracker(@Nullable String slice) {
    TrackerState blank =
        new TrackerState(limit.onSlice(slice), true, null, null, 0, Double.NaN, Peak.NONE);
    return new LimitTracker(blank, Baseline.of(List.of()), portfolios, listener, published::add);
  }

  private void dropVanished() {
    if (active.size() > present.size()) {
      active.removeIf(tracker -> !present.contains(tracker.limit().slice()) && tracker.retire());
      notOk.removeIf(LimitTracker::isEnded);
    }
  }
}
