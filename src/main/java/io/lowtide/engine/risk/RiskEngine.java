package io.lowtide.engine.risk;

import io.lowtide.ledger.Holding;
import io.lowtide.limits.Awaited;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitListener;
import io.lowtide.limits.LimitMonitor;
import io.lowtide.limits.Moment;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.SessionDay;
import io.lowtide.market.Settings;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Portfolios and their limits, driven by estimates and holdings. */
public final class RiskEngine {
  private final Session session;
  private final Portfolios portfolios;
  private final LimitMonitor limits;
  private final Consumer<Portfolio> onChange;
  private Moment moment = new Moment(Nanos.NONE, Nanos.NONE, portfolio -> Awaited.NOTHING);
  private boolean awaitedChanged;
  private int symbolsKnown;
  private @Nullable SessionDay day;

  /**
   * @param isMine whether limits on a portfolio are watched here
   * @param onChange told of each portfolio whose figures may have changed
   */
  RiskEngine(
      Settings settings,
      Predicate<String> isMine,
      LimitListener listener,
      Consumer<Portfolio> onChange) {
    this.session = settings.session();
    this.portfolios = new Portfolios(settings);
    this.limits = new LimitMonitor(portfolios, isMine, listener);
    this.onChange = onChange;
  }

  /** Takes estimates, profiles and correlations. Limits see them at the next {@link #evaluate}. */
  public Portfolios portfolios() {
    return portfolios;
  }

  /** Of the portfolios, and of those that so far have only a limit. */
  Set<String> names() {
    Set<String> names = new TreeSet<>();
    portfolios.all().forEach(portfolio -> names.add(portfolio.name()));
    limits.inForce().forEach(limit -> names.add(limit.portfolio()));
    return names;
  }

  LimitMonitor limits() {
    return limits;
  }

  /**
   * Call this before giving it the estimates of the new time, so that a day begins from the state
   * in which the last one ended.
   *
   * @param now market time; {@link Nanos#NONE} before the first tick
   * @param staleClock the time against which instruments are stale
   * @param newestPrice the time against which prices are old
   */
  void setTime(long now, long staleClock, long newestPrice, long wallClock) {
    if (now != Nanos.NONE && (day == null || !day.contains(now))) {
      if (day != null) {
        limits.beginDay();
      }
      day = session.day(session.dateOf(now));
    }
    moment = new Moment(now, wallClock, moment.awaited());
    portfolios.setClocks(staleClock, newestPrice, wallClock);
  }

  /** Says what each portfolio is waiting for. Limits see it at the next {@link #evaluate}. */
  void setAwaited(Function<String, Awaited> awaited) {
    moment = new Moment(moment.time(), moment.wallClock(), awaited);
    awaitedChanged = true;
  }

  Awaited awaitedBy(String portfolio) {
    return moment.awaited().apply(portfolio);
  }

  /** Brings every limit up to date with what has changed. */
  void evaluate() {
    limits.enforceSchedule(moment);
    portfolios.takeChanged(
        portfolio -> {
          limits.evaluate(portfolio, moment);
          onChange.accept(portfolio);
        });
    if (symbolsKnown != portfolios.symbolsKnown()) {
      symbolsKnown = portfolios.symbolsKnown();
      limits.evaluateUnknownSymbols(moment);
    }
    if (awaitedChanged) {
      awaitedChanged = false;
      limits.evaluateAll(moment);
      portfolios.all().forEach(onChange);
    }
  }

  /**
   * Changes holdings and limits as one, with no limit evaluated in between. Call {@link #evaluate}
   * first, so that any change of state is this one's.
   *
   * @param holdings by portfolio
   */
  void change(Map<String, List<Holding>> holdings, List<Limit> records) {
    holdings.forEach((name, its) -> its.forEach(holding -> portfolios.hold(name, holding)));
    records.forEach(limits::define);
    limits.enforceSchedule(moment);
    holdings.forEach(
        (name, its) -> {
          long time = its.stream().mapToLong(Holding::time).max().orElse(Nanos.NONE);
          Portfolio portfolio = portfolios.get(name);
          // An exclusion alone makes no portfolio.
          if (portfolio != null && its.stream().anyMatch(Holding::hasRecords)) {
            limits.traded(portfolio, its, new Moment(time, moment.wallClock(), moment.awaited()));
          }
        });
    evaluate();
  }
}
