package io.lowtide.alerts;

import io.lowtide.market.Day;
import io.lowtide.market.InstrumentMarket;
import io.lowtide.market.Minute;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.market.SessionDay;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges one instrument's finished minutes in order. The result follows from those minutes alone,
 * so a replay, a live engine and one that restarts from an older {@link Memory} all agree.
 */
public final class InstrumentWatch {
  private static final int SPREAD_MINUTES = 5;
  private static final int FEWEST_SPREAD_MINUTES = 3;
  private static final long OPENING = 15 * Nanos.MINUTE;
  private static final int BAR_DAYS = 20;

  /** All that it has learnt and said. */
  public record Memory(
      int judgedTo,
      double price,
      Habit spreadHabit,
      Habit turnoverHabit,
      @Nullable Quarter quarter,
      List<LiquidityReading> today,
      Window spreads,
      Window turnover,
      Pulse quotes,
      Pulse trades,
      Set<AlertKind> holding,
      Set<AlertKind> announced) {
    static Memory blank() {
      return new Memory(
          Integer.MIN_VALUE,
          Double.NaN,
          new Habit(new HashMap<>()),
          new Habit(new HashMap<>()),
          null,
          List.of(),
          Window.EMPTY,
          Window.EMPTY,
          Pulse.NONE,
          Pulse.NONE,
          Set.of(),
          Set.of());
    }
  }

  private final InstrumentMarket market;
  private final AlertSettings settings;
  private final Holders holders;
  private final Habit spreadHabit;
  private final Habit turnoverHabit;
  private final List<LiquidityReading> today;
  private final Set<AlertKind> holding = EnumSet.noneOf(AlertKind.class);
  private final Set<AlertKind> announced = EnumSet.noneOf(AlertKind.class);
  private int judgedTo;
  private double price;
  private @Nullable Quarter quarter;
  private Window spreads;
  private Window turnover;
  private Pulse quotes;
  private Pulse trades;
  private boolean worthSaving;

  InstrumentWatch(InstrumentMarket market, AlertSettings settings, Holders holders, Memory memory) {
    this.market = market;
    this.settings = settings;
    this.holders = holders;
    judgedTo = memory.judgedTo();
    price = memory.price();
    spreadHabit = memory.spreadHabit();
    turnoverHabit = memory.turnoverHabit();
    quarter = memory.quarter();
    today = new ArrayList<>(memory.today());
    spreads = memory.spreads();
    turnover = memory.turnover();
    quotes = memory.quotes();
    trades = memory.trades();
    holding.addAll(memory.holding());
    announced.addAll(memory.announced());
  }

  public String symbol() {
    return market.instrument().symbol();
  }

  /** Null unless an alert or the end of a quarter has come since the last call. */
  public @Nullable Memory takeMemory() {
    if (!worthSaving) {
      return null;
    }
    worthSaving = false;
    return new Memory(
        judgedTo,
        price,
        spreadHabit,
        turnoverHabit,
        quarter,
        today,
        spreads,
        turnover,
        quotes,
        trades,
        holding,
        announced);
  }

  /** The figures that alerts are judged on; null before the first open minute. */
  public @Nullable LiquidityReading now() {
    Window.Pair spread = spreads.median();
    Window.Pair traded = turnover.sum();
    return quarter == null
        ? null
        : new LiquidityReading(
            judgedTo * Nanos.MINUTE,
            spread.value(),
            spread.usual(),
            traded.value() / price,
            traded.usual() / price);
  }

  /** The newest day by the quarter of an hour, with the one that is under way. */
  public List<LiquidityReading> today() {
    List<LiquidityReading> all = new ArrayList<>(today);
    if (quarter != null) {
      all.add(readingOf(quarter));
    }
    return all;
  }

  /**
   * Returns whether any minute was judged.
   *
   * @param fed the minutes in which the feed gave any tick; the others say nothing of an instrument
   */
  boolean judgeUntil(int until, NavigableSet<Integer> fed, Consumer<LiquidityAlert> out) {
    int from = Math.max(judgedTo, market.ticks().firstMinute());
    if (from >= until) {
      return false;
    }
    Session session = market.ticks().session();
    Deque<Minute> own = null;
    SessionDay day = null;
    boolean weekday = true;
    boolean judged = false;
    for (int index : fed.subSet(from, until)) {
      long time = index * Nanos.MINUTE;
      if (day == null || !day.contains(time)) {
        day = session.day(session.dateOf(time));
        weekday = session.days().contains(LocalDate.ofEpochDay(day.date()).getDayOfWeek());
      }
      if (day.isOpen(time)) {
        own = own == null ? new ArrayDeque<>(market.ticks().minutes(index, until)) : own;
        Minute minute = take(own, index);
        if (minute != null || weekday) {
          judge(day, time, minute == null ? new Minute(time) : minute, out);
          judgedTo = index + 1;
          judged = true;
        }
      }
    }
    return judged;
  }

  private static @Nullable Minute take(Deque<Minute> minutes, int index) {
    while (!minutes.isEmpty() && minutes.element().index() < index) {
      minutes.remove();
    }
    return !minutes.isEmpty() && minutes.element().index() == index ? minutes.remove() : null;
  }

  private void judge(SessionDay day, long time, Minute minute, Consumer<LiquidityAlert> out) {
    Quarter current = quarterAt(day, time);
    Duration patience =
        Objects.requireNonNullElse(market.instrument().staleAfter(), settings.quoteGap());
    long quoteGap = Math.max(patience.toMinutes(), settings.quoteGap().toMinutes());
    quotes = quotes.next(minute.quotes() > 0, quoteGap);
    trades = trades.next(minute.volume() > 0, Quarter.MINUTES);
    price = minute.volume() > 0 ? minute.price() : price;
    if (minute.quotes() > 0) {
      spreads = spreads.with(minute.meanSpread(), current.usualSpread(), SPREAD_MINUTES);
    }
    // The opening auction would make the rest of its quarter look dry.
    double traded =
        time == day.open() || Double.isNaN(price) ? Double.NaN : minute.volume() * price;
    if (!Double.isNaN(traded)) {
      turnover = turnover.with(traded, current.usualTurnover(), Quarter.MINUTES);
    }
    if (time >= day.open() + OPENING) {
      decide(quoteGap);
    }
    quarter = current.with(minute.meanSpread(), traded, holding);
    announce(time + Nanos.MINUTE, out);
  }

  private void decide(long quoteGap) {
    double spread = spreads.size() < FEWEST_SPREAD_MINUTES ? Double.NaN : spreads.median().ratio();
    double volume = turnover.size() < Quarter.MINUTES ? Double.NaN : turnover.sum().ratio();
    boolean dry =
        trades.isBusy() ? volume < settings.volumeShare() : trades.isOverdue(Quarter.MINUTES);
    decide(
        AlertKind.SPREAD_WIDE, spread > settings.spreadFactor(), spread < settings.spreadEndsAt());
    decide(AlertKind.VOLUME_DRY, dry, !(volume <= settings.volumeEndsAt()) && trades.isSteady());
    decide(AlertKind.QUOTES_STOPPED, quotes.isOverdue(quoteGap), quotes.isSteady());
  }

  private void decide(AlertKind kind, boolean starts, boolean ends) {
    if (starts) {
      holding.add(kind);
    } else if (ends) {
      holding.remove(kind);
    }
  }

  private void announce(long time, Consumer<LiquidityAlert> out) {
    if (holding.isEmpty() && announced.isEmpty()) {
      return;
    }
    List<String> books = holders.justBefore(time);
    for (AlertKind kind : AlertKind.values()) {
      boolean active = holding.contains(kind) && !books.isEmpty();
      if (active ? announced.add(kind) : announced.remove(kind)) {
        Window.Pair figure = figureOf(kind);
        out.accept(
            new LiquidityAlert(
                time, symbol(), kind, active, figure.value(), figure.usual(), books));
        worthSaving = true;
      }
    }
  }

  private Window.Pair figureOf(AlertKind kind) {
    return switch (kind) {
      case SPREAD_WIDE -> spreads.median();
      case VOLUME_DRY ->
          new Window.Pair(turnover.sum().value() / price, turnover.sum().usual() / price);
      case QUOTES_STOPPED, FEED_SILENT -> new Window.Pair(quotes.silent(), quotes.meanGap());
    };
  }

  private Quarter quarterAt(SessionDay day, long time) {
    int number = (int) ((time - day.start()) / (Quarter.MINUTES * Nanos.MINUTE));
    if (quarter != null) {
      if (quarter.date() == day.date() && quarter.number() == number) {
        return quarter;
      }
      finish(quarter, quarter.date() != day.date());
    }
    List<Day> bars = market.barsBefore(day.date(), BAR_DAYS);
    double spread = Habit.median(bars.stream().mapToDouble(Day::spread));
    double traded = Habit.median(bars.stream().mapToDouble(bar -> bar.volume() * bar.close()));
    return Quarter.begin(
        day.date(),
        number,
        spreadHabit.usual(number, spread),
        turnoverHabit.usual(number, traded * Nanos.MINUTE / day.usualLength()));
  }

  private void finish(Quarter over, boolean dayIsOver) {
    spreadHabit.learn(
        over.number(),
        over.meanSpread(),
        over.usualSpread(),
        !over.seen().contains(AlertKind.SPREAD_WIDE));
    turnoverHabit.learn(
        over.number(),
        over.turnoverAMinute(),
        over.usualTurnover(),
        !over.seen().contains(AlertKind.VOLUME_DRY));
    today.add(readingOf(over));
    if (dayIsOver) {
      today.clear();
      spreads = Window.EMPTY;
      turnover = Window.EMPTY;
    }
    worthSaving = true;
  }

  private LiquidityReading readingOf(Quarter period) {
    return period.reading(judgedTo * Nanos.MINUTE, price);
  }
}
