package io.lowtide.limits;

import static java.util.Objects.requireNonNull;

import io.lowtide.doubts.Doubt;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches the limits on a set of portfolios. */
public final class LimitMonitor {
  private final Portfolios portfolios;
  private final Predicate<String> isMine;
  private final LimitListener listener;
  private final LimitSchedule schedule = new LimitSchedule();
  private long scheduleFloor = Nanos.NONE;

  /**
   * By portfolio, then id. Ended ones stay a while, so that a limit that returns continues its
   * chain.
   */
  private final Map<String, Map<String, SliceTrackers>> trackers = new HashMap<>();

  /** By id, then portfolio. */
  private final Map<String, Map<String, SliceTrackers>> inForce = new HashMap<>();

  /** The portfolios that may have slices that no limit needs any longer. */
  private final Set<String> resliced = new HashSet<>();

  private final Map<String, Limit> patterns = new TreeMap<>();
  private final Set<String> matchedAgainstPatterns = new HashSet<>();

  /**
   * @param isMine whether limits on a portfolio are watched here, and not by another partition
   */
  public LimitMonitor(Portfolios portfolios, Predicate<String> isMine, LimitListener listener) {
    this.portfolios = portfolios;
    this.isMine = isMine;
    this.listener = listener;
  }

  /** Takes effect at the next {@link #enforceSchedule}. */
  public void define(Limit limit) {
    schedule.put(limit);
  }

  public boolean hasRecord(Limit record) {
    return schedule.has(record);
  }

  public void restore(TrackerState memory, Baseline baseline) {
    SliceTrackers tracker = trackersOf(memory.limit());
    tracker.restore(memory, baseline);
    if (!memory.ended()) {
      of(memory.limit().id()).put(memory.limit().portfolio(), tracker);
    }
  }

  /** From now on limits start and end as if it were no earlier than this. */
  public void keepScheduleFrom(long time) {
    scheduleFloor = time;
  }

  /** Starts, changes and ends limits as their records and the time require. */
  public void enforceSchedule(Moment moment) {
    long now = Math.max(moment.now(), scheduleFloor);
    schedule.takeChanges(now, (id, records) -> enforce(id, records, now, moment));
    for (String name : resliced) {
      Portfolio portfolio = portfolios.get(name);
      if (portfolio != null) {
        portfolio
            .valued()
            .keepOnly(
                inForceOn(name).stream()
                    .map(limit -> limit.rule().slicing())
                    .collect(Collectors.toSet()));
      }
    }
    resliced.clear();
  }

  public void evaluate(Portfolio portfolio, Moment moment) {
    for (SliceTrackers tracker : on(portfolio.name()).values()) {
      if (!tracker.isEnded()) {
        tracker.evaluate(portfolio, moment);
      }
    }
  }

  public void evaluateAll(Moment moment) {
    inForce
        .values()
        .forEach(
            its -> its.forEach((name, tracker) -> tracker.evaluate(portfolios.get(name), moment)));
  }

  /** Of the limits in force that have a doubt. */
  public List<LimitStatus> statusesInDoubt() {
    return inForce.values().stream()
        .flatMap(its -> its.values().stream())
        .flatMap(each -> each.active().stream())
        .map(LimitTracker::statusInDoubt)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Call once the market has heard of more symbols. */
  public void evaluateUnknownSymbols(Moment moment) {
    for (LimitStatus status : statusesInDoubt()) {
      Limit limit = status.limit();
      if (status.doubts().contains(Doubt.UNKNOWN_SYMBOL)) {
        requireNonNull(of(limit.id()).get(limit.portfolio()))
            .evaluate(portfolios.get(limit.portfolio()), moment);
      }
    }
  }

  /** Whether any record with this id has been given. */
  public boolean knows(String id) {
    return schedule.has(id);
  }

  public void traded(Portfolio portfolio, List<Holding> holdings, Moment moment) {
    for (SliceTrackers tracker : on(portfolio.name()).values()) {
      if (!tracker.isEnded()) {
        tracker.traded(portfolio, holdings, moment);
      }
    }
    if (matchedAgainstPatterns.add(portfolio.name())) {
      for (Limit limit : patterns.values()) {
        if (limit.covers(portfolio.name())) {
          watch(limit.on(portfolio.name()), null, moment);
        }
      }
    }
  }

  /** Each as it stands on one portfolio. */
  public List<Limit> inForce() {
    return inForce.values().stream()
        .flatMap(its -> its.values().stream())
        .map(SliceTrackers::limit)
        .toList();
  }

  /** The limits in force on a portfolio, by id. */
  public List<Limit> inForceOn(String portfolio) {
    return on(portfolio).values().stream()
        .filter(tracker -> !tracker.isEnded())
        .map(SliceTrackers::limit)
        .toList();
  }

  /** Drops the records that ended before a time, and returns them. */
  public List<Limit> forgetRecordsBefore(long time) {
    inForce.values().removeIf(Map::isEmpty);
    trackers.values().removeIf(Map::isEmpty);
    return schedule.forgetBefore(time);
  }

  /** Drops the tracker of a limit, as it stood on one portfolio or slice, that has ended. */
  public void forgetTracker(Limit limit) {
    if (trackersOf(limit).forget(limit.slice())) {
      on(limit.portfolio()).remove(limit.id());
    }
  }

  /** The portfolios that a record names or a pattern is in breach on, and their parents. */
  public Set<String> portfoliosNeeded() {
    Stream<Limit> inBreach =
        inForce.values().stream()
            .flatMap(its -> its.values().stream())
            .filter(each -> each.active().stream().anyMatch(LimitTracker::isInBreach))
            .map(SliceTrackers::limit);
    return Stream.concat(schedule.all(), inBreach)
        .flatMap(limit -> Holding.portfoliosOf(limit.portfolio()).stream())
        .collect(Collectors.toSet());
  }

  /** Takes the patterns off a portfolio that is not among the {@link #portfoliosNeeded}. */
  public void forgetPortfolio(String name) {
    matchedAgainstPatterns.remove(name);
    on(name)
        .forEach(
            (id, tracker) -> {
              of(id).remove(name);
              tracker.retire();
            });
  }

  /** How some of the limits on a portfolio stand, by id, each on its worst slice. */
  public List<LimitStatus> worstOn(String portfolio, Predicate<Limit> wanted) {
    List<LimitStatus> statuses = new ArrayList<>();
    for (SliceTrackers its : on(portfolio).values()) {
      if (wanted.test(its.limit())) {
        its.active().stream()
            .map(LimitTracker::statusNow)
            .filter(Objects::nonNull)
            .max(LimitStatus.BY_GRAVITY)
            .ifPresent(statuses::add);
      }
    }
    return statuses;
  }

  /** From now on, moves are explained from the market as it stands. */
  public void beginDay() {
    for (Map<String, SliceTrackers> its : inForce.values()) {
      its.forEach(
          (name, trackers) -> {
            if (trackers.limit().measure().restsOnLiquidity()) {
              trackers.active().forEach(tracker -> tracker.rebase(portfolios.get(name)));
            }
          });
    }
  }

  private void enforce(String id, LimitRecords records, long now, Moment moment) {
    listener.scheduled(id, records, now);
    Limit limit = records.inForceAt(now);
    patterns.remove(id);
    Set<String> capped = limit == null ? Set.of() : portfoliosOf(limit);
    for (SliceTrackers old : List.copyOf(of(id).values())) {
      String name = old.limit().portfolio();
      if (!capped.contains(name)) {
        of(id).remove(name);
        old.end(portfolios.get(name), moment);
        resliced.add(name);
      }
    }
    if (limit != null) {
      for (String name : capped) {
        SliceTrackers old = of(id).get(name);
        Limit last = old == null ? null : records.replacedBy(old.limit());
        boolean expired = last != null && last.validTo() <= now && records.isRaise(last);
        watch(limit.on(name), expired ? last : null, moment);
      }
      if (PortfolioPattern.isPattern(limit.portfolio())) {
        patterns.put(id, limit);
      }
    }
  }

  private Set<String> portfoliosOf(Limit limit) {
    if (!PortfolioPattern.isPattern(limit.portfolio())) {
      return isMine.test(limit.portfolio()) ? Set.of(limit.portfolio()) : Set.of();
    }
    return portfolios.all().stream()
        .map(Portfolio::name)
        .filter(limit::covers)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void watch(Limit limit, @Nullable Limit expiredRaise, Moment moment) {
    SliceTrackers tracker = trackersOf(limit);
    boolean wasSliced = !tracker.limit().rule().slicing().isWhole();
    of(limit.id()).put(limit.portfolio(), tracker);
    tracker.enforce(limit, expiredRaise, portfolios.get(limit.portfolio()), moment);
    if (wasSliced) {
      resliced.add(limit.portfolio());
    }
  }

  private SliceTrackers trackersOf(Limit limit) {
    return on(limit.portfolio())
        .computeIfAbsent(limit.id(), unused -> new SliceTrackers(limit, portfolios, listener));
  }

  private Map<String, SliceTrackers> on(String portfolio) {
    return trackers.computeIfAbsent(portfolio, name -> new TreeMap<>());
  }

  private Map<String, SliceTrackers> of(String id) {
    return inForce.computeIfAbsent(id, unused -> new TreeMap<>());
  }
}
