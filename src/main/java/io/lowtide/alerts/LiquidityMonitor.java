package io.lowtide.alerts;

import static java.util.Objects.requireNonNull;

import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.estimation.InstrumentMarket;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Raises the liquidity alerts of a set of instruments. */
public final class LiquidityMonitor {
  /** Older minutes may have left the instruments' archives. */
  private static final int MINUTES_KEPT = 8 * Session.MINUTES_A_DAY;

  private final AlertSettings settings;
  private final NavigableSet<Integer> tickMinutes = new TreeSet<>();
  private final Map<String, HoldingPeriods> holders = new HashMap<>();
  private final Map<String, InstrumentMonitor> monitors = new HashMap<>();

  public LiquidityMonitor(AlertSettings settings) {
    this.settings = settings;
  }

  /** Notes that some instrument, here or not, ticked in a minute; returns whether it is new. */
  public boolean addTickMinute(int minute) {
    return tickMinutes.add(minute);
  }

  /** Drops the tick minutes that are too old to evaluate, and returns them. */
  public List<Integer> forgetOldMinutes() {
    Set<Integer> old =
        tickMinutes.isEmpty()
            ? tickMinutes
            : tickMinutes.headSet(tickMinutes.last() - MINUTES_KEPT);
    List<Integer> forgotten = List.copyOf(old);
    old.clear();
    return forgotten;
  }

  public NavigableSet<Integer> tickMinutes() {
    return Collections.unmodifiableNavigableSet(tickMinutes);
  }

  /** Applies a holding. Returns the book's new period, or null if it has not changed. */
  public HoldingPeriods.@Nullable Period hold(Holding holding) {
    HoldingPeriods.Period period = holdersOf(holding.symbol()).after(holding);
    if (period != null) {
      restore(holding.symbol(), holding.book(), period);
    }
    return period;
  }

  public boolean isHeld(String symbol) {
    HoldingPeriods its = holders.get(symbol);
    return its != null
        && its.byBook().values().stream().anyMatch(period -> period.to() == Nanos.NEVER);
  }

  /** Whether a book holds it, or has a period that has not been forgotten. */
  public boolean hasHolders(String symbol) {
    HoldingPeriods its = holders.get(symbol);
    return its != null && !its.byBook().isEmpty();
  }

  /**
   * @param forgotten told the symbol and the book of each period that ended before the time
   */
  public void forgetHoldersBefore(long time, BiConsumer<String, String> forgotten) {
    holders.forEach(
        (symbol, its) -> its.forgetBefore(time).forEach(book -> forgotten.accept(symbol, book)));
    holders.keySet().removeIf(symbol -> !hasHolders(symbol) && !monitors.containsKey(symbol));
  }

  /** For an instrument with no holders. Returns its monitor, if it had one. */
  public @Nullable InstrumentMonitor forget(String symbol) {
    holders.remove(symbol);
    return monitors.remove(symbol);
  }

  public void restore(String symbol, String book, HoldingPeriods.Period period) {
    holdersOf(symbol).byBook().put(book, period);
  }

  public void restore(InstrumentMarket market, InstrumentMonitor.State state) {
    String symbol = market.instrument().symbol();
    monitors.put(symbol, new InstrumentMonitor(market, settings, holdersOf(symbol), state));
  }

  /**
   * Evaluates an instrument's minutes before {@code until}, of which no more ticks are expected.
   *
   * @return its monitor; null if it had no such minutes
   */
  public @Nullable InstrumentMonitor evaluate(
      InstrumentMarket market, int until, Consumer<LiquidityAlert> out) {
    String symbol = market.instrument().symbol();
    if (!monitors.containsKey(symbol)) {
      restore(market, InstrumentMonitor.State.blank());
    }
    InstrumentMonitor monitor = requireNonNull(monitors.get(symbol));
    return monitor.evaluateUntil(allowingForDelay(market, until), tickMinutes, out)
        ? monitor
        : null;
  }

  /** An instrument with a {@code staleAfter} of its own may be on a delayed feed. */
  private static int allowingForDelay(InstrumentMarket market, int until) {
    Duration delay = market.instrument().staleAfter();
    return delay == null
        ? until
        : (int) Math.min(until, Math.max(market.ticks().newestMinute(), until - delay.toMinutes()));
  }

  private HoldingPeriods holdersOf(String symbol) {
    return holders.computeIfAbsent(symbol, unused -> new HoldingPeriods(new HashMap<>(2)));
  }
}
