package io.lowtide.alerts;

import static java.util.Objects.requireNonNull;

import io.lowtide.ledger.Holding;
import io.lowtide.market.InstrumentMarket;
import io.lowtide.market.Session;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches a set of instruments. {@code replay} and each market partition drive one of these. */
public final class LiquidityMonitor {
  /** Older minutes may have left the instruments' archives. */
  private static final int MINUTES_KEPT = 8 * Session.MINUTES_A_DAY;

  private final AlertSettings settings;
  private final NavigableSet<Integer> fed = new TreeSet<>();
  private final Map<String, Holders> holders = new HashMap<>();
  private final Map<String, InstrumentWatch> watches = new HashMap<>();

  public LiquidityMonitor(AlertSettings settings) {
    this.settings = settings;
  }

  /** Notes that some instrument, here or not, ticked in a minute; returns whether that is news. */
  public boolean fed(int minute) {
    return fed.add(minute);
  }

  /** Returns those forgotten. */
  public List<Integer> forgetOldMinutes() {
    Set<Integer> old = fed.isEmpty() ? fed : fed.headSet(fed.last() - MINUTES_KEPT);
    List<Integer> forgotten = List.copyOf(old);
    old.clear();
    return forgotten;
  }

  public NavigableSet<Integer> fedMinutes() {
    return Collections.unmodifiableNavigableSet(fed);
  }

  /** Returns what is to be remembered of the book; null if nothing has changed. */
  public Holders.@Nullable Span hold(Holding holding) {
    Holders.Span span = holdersOf(holding.symbol()).after(holding);
    if (span != null) {
      restore(holding.symbol(), holding.book(), span);
    }
    return span;
  }

  public void restore(String symbol, String book, Holders.Span span) {
    holdersOf(symbol).byBook().put(book, span);
  }

  public void restore(InstrumentMarket market, InstrumentWatch.Memory memory) {
    String symbol = market.instrument().symbol();
    watches.put(symbol, new InstrumentWatch(market, settings, holdersOf(symbol), memory));
  }

  /**
   * Judges an instrument's minutes before {@code until}, of which no more ticks are expected.
   *
   * @return its watch; null if it had no such minutes
   */
  public @Nullable InstrumentWatch judge(
      InstrumentMarket market, int until, Consumer<LiquidityAlert> out) {
    String symbol = market.instrument().symbol();
    if (!watches.containsKey(symbol)) {
      restore(market, InstrumentWatch.Memory.blank());
    }
    InstrumentWatch watch = requireNonNull(watches.get(symbol));
    return watch.judgeUntil(allowingForDelay(market, until), fed, out) ? watch : null;
  }

  /** An instrument with a {@code staleAfter} of its own may be on a delayed feed. */
  private static int allowingForDelay(InstrumentMarket market, int until) {
    Duration delay = market.instrument().staleAfter();
    return delay == null
        ? until
        : (int) Math.min(until, Math.max(market.ticks().newestMinute(), until - delay.toMinutes()));
  }

  private Holders holdersOf(String symbol) {
    return holders.computeIfAbsent(symbol, unused -> new Holders(new HashMap<>(2)));
  }
}
