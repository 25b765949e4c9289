package io.lowtide.engine.risk;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.Limit;
import io.lowtide.measures.PortfolioFacts;
import io.lowtide.portfolio.Portfolio;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Changes a risk partition's holdings, NAVs and limits, and stores them. */
final class BookKeeper {
  /** How many of its latest fills that name an order a partition keeps published. */
  private static final int ORDER_FILLS = 20_000;

  private final StageContext context;
  private final RiskEngine engine;
  private final Recorder recorder;
  private final PrefixedStore<Holding> storedHoldings;
  private final PrefixedStore<Nav> storedNavs;
  private final PrefixedStore<Limit> storedLimits;
  private final PrefixedStore<Long> storedOrderFills;
  private final NeededSymbols needed;

  /** By portfolio, then book and symbol, the time of each stored holding that is closed. */
  private final Map<String, Map<List<String>, Long>> closed = new TreeMap<>();

  private long orderFills;

  BookKeeper(StageContext context, RiskEngine engine, Recorder recorder) {
    this.context = context;
    this.engine = engine;
    this.recorder = recorder;
    storedHoldings = context.backup(Store.RISK_STATE, "holding", Holding.class);
    storedNavs = context.backup(Store.RISK_STATE, "nav", Nav.class);
    storedLimits = context.backup(Store.RISK_STATE, "limit", Limit.class);
    storedOrderFills = context.backup(Store.RISK_STATE, "order-fills", Long.class);
    orderFills = Objects.requireNonNullElse(storedOrderFills.get(), 0L);
    needed = new NeededSymbols(context, engine.portfolios());
    storedHoldings.forEach(
        (names, holding) -> {
          engine.portfolios().hold(names.get(0), holding);
          noteClosed(names.get(0), holding);
        });
    storedNavs.forEach((names, nav) -> engine.portfolios().state(nav));
    storedLimits.forEach((names, limit) -> engine.limits().define(limit));
  }

  /** Limits see it at their next evaluation. */
  void state(Nav nav) {
    if (engine.portfolios().state(nav)) {
      storedNavs.put(nav, nav.portfolio());
      context.dashboard().nav(nav);
    }
  }

  /** As {@link RiskEngine#change}. */
  void change(List<ToRisk.Holdings> messages, List<Limit> limits) {
    Map<String, List<Holding>> holdings = new TreeMap<>();
    Set<List<String>> open = new LinkedHashSet<>();
    for (ToRisk.Holdings message : messages) {
      String name = message.portfolio();
      holdings.computeIfAbsent(name, unused -> new ArrayList<>()).addAll(message.holdings());
      for (Holding holding : message.holdings()) {
        storedHoldings.put(holding, name, holding.book(), holding.symbol());
        noteClosed(name, holding);
        publish(name, holding);
        for (String key : PortfolioFacts.keysOf(holding.symbol())) {
          if (isOpen(name, key)) {
            open.add(List.of(name, key));
          }
        }
      }
      if (message.orderFill() != null) {
        int slot = (int) (orderFills++ % ORDER_FILLS);
        storedOrderFills.put(orderFills);
        context.dashboard().orderFill(context.partition(), slot, message.orderFill());
      }
      if (message.byFill()) {
        recorder.filled(name, message.holdings().get(message.holdings().size() - 1));
      }
    }
    limits.forEach(this::store);
    limits.forEach(needed::add);
    holdings.keySet().stream()
        .filter(name -> engine.portfolios().get(name) == null)
        .forEach(recorder::opens);
    engine.change(holdings, limits);
    for (List<String> names : open) {
      if (!isOpen(names.get(0), names.get(1))) {
        context.outputs().positionClosed(names.get(0), names.get(1));
      }
    }
  }

  /** Whether a step only repeats what is held, as when a load is sent again. */
  boolean hasAllOf(StepContents step) {
    return step.fills.isEmpty()
        && step.navs.stream()
            .allMatch(nav -> nav.equals(engine.portfolios().statedNav(nav.portfolio())))
        && step.limits.stream().allMatch(engine.limits()::hasRecord)
        && step.together.stream().allMatch(this::has);
  }

  private boolean has(ToRisk.Holdings message) {
    Portfolio portfolio = engine.portfolios().get(message.portfolio());
    return portfolio != null
        && portfolio.holdings().collect(Collectors.toSet()).containsAll(message.holdings());
  }

  private void store(Limit limit) {
    if (limit.removed()) {
      storedLimits.remove(namesOf(limit));
    } else {
      storedLimits.put(limit, namesOf(limit));
    }
  }

  private void noteClosed(String portfolio, Holding holding) {
    List<String> key = List.of(holding.book(), holding.symbol());
    if (holding.quantity() == 0 && !holding.excluded()) {
      closed.computeIfAbsent(portfolio, unused -> new HashMap<>()).put(key, holding.time());
    } else if (closed.containsKey(portfolio)) {
      closed.get(portfolio).remove(key);
    }
  }

  boolean needs(String symbol) {
    return needed.contains(symbol);
  }

  /**
   * Forgets the holdings that were closed before a time. A portfolio's newest stays, since it may
   * be all that gives the portfolio its time, or shows that it exists.
   *
   * @return the portfolios that have been empty since before the time
   */
  List<String> forgetHoldingsBefore(long time) {
    closed.values().removeIf(Map::isEmpty);
    List<String> empty = new ArrayList<>();
    closed.forEach(
        (name, its) -> {
          Map.Entry<List<String>, Long> newest =
              Collections.max(its.entrySet(), Map.Entry.comparingByValue());
          for (Map.Entry<List<String>, Long> each : List.copyOf(its.entrySet())) {
            if (each.getValue() < time && !each.equals(newest)) {
              its.remove(each.getKey());
              forget(name, each.getKey());
            }
          }
          Portfolio portfolio = engine.portfolios().get(name);
          if (newest.getValue() < time && portfolio != null && portfolio.isEmpty()) {
            empty.add(name);
          }
        });
    return empty;
  }

  /** For one that has just been found empty. */
  void forgetPortfolio(String name) {
    requireNonNull(closed.remove(name)).keySet().forEach(key -> forget(name, key));
  }

  private void forget(String portfolio, List<String> bookAndSymbol) {
    String book = bookAndSymbol.get(0);
    String symbol = bookAndSymbol.get(1);
    storedHoldings.remove(portfolio, book, symbol);
    engine.portfolios().forgetHolding(portfolio, book, symbol);
    if (book.equals(portfolio)) {
      context.dashboard().forgetHolding(book, symbol);
    }
  }

  void forgetLimitsBefore(long time) {
    engine.limits().forgetRecordsBefore(time).forEach(limit -> storedLimits.remove(namesOf(limit)));
  }

  /** At each start, since an earlier release published none, and told the market of no need. */
  void publishHoldings() {
    storedHoldings.forEach((names, holding) -> publish(names.get(0), holding));
    storedLimits.forEach(
        (names, limit) -> {
          needed.add(limit);
          if (limit.removed()) {
            store(limit);
          }
        });
  }

  /** A parent's holdings are those of its books. */
  private void publish(String portfolio, Holding holding) {
    if (holding.book().equals(portfolio)) {
      context.dashboard().holding(holding);
      needed.add(holding);
    }
  }

  /** Records with one id and different validity stand side by side. */
  static String[] namesOf(Limit limit) {
    return new String[] {
      limit.id(), Long.toString(limit.validFrom()), Long.toString(limit.validTo())
    };
  }

  /** Format 1 kept position records and limits here for a moment, before it applied them. */
  void applyArrivalsOfFormat1() {
    PrefixedStore<ToRisk.Holdings> oldHoldings =
        context.backup(Store.RISK_STATE, "arriving-holdings", ToRisk.Holdings.class);
    PrefixedStore<Limit> oldLimits =
        context.backup(Store.RISK_STATE, "arriving-limit", Limit.class);
    List<ToRisk.Holdings> holdings = new ArrayList<>();
    List<Limit> limits = new ArrayList<>();
    oldHoldings.forEach((names, message) -> holdings.add(message));
    oldLimits.forEach((names, limit) -> limits.add(limit));
    if (!holdings.isEmpty() || !limits.isEmpty()) {
      engine.evaluate();
      change(holdings, limits);
      oldHoldings.removeAll();
      oldLimits.removeAll();
    }
  }

  /** A short position's key changes when its portfolio starts or stops being netted. */
  void removeRecordsOfOtherNetting() {
    PrefixedStore<Boolean> unnetted = context.backup(Store.RISK_STATE, "not-netted", Boolean.class);
    Set<String> before = new HashSet<>();
    unnetted.forEach((names, unused) -> before.add(names.get(0)));
    Set<String> names = new TreeSet<>(before);
    names.addAll(context.config().settings().portfolios().keySet());
    for (String name : names) {
      boolean netted = context.config().settings().isNetted(name);
      if (netted != before.contains(name) || context.partitionOf(name) != context.partition()) {
        continue;
      }
      Set<String> symbols = new TreeSet<>();
      storedHoldings.forEach((key, holding) -> symbols.add(holding.symbol()), name);
      symbols.stream()
          .flatMap(symbol -> PortfolioFacts.keysOf(symbol).stream())
          .filter(key -> !isOpen(name, key))
          .forEach(key -> context.outputs().positionClosed(name, key));
      if (netted) {
        unnetted.remove(name);
      } else {
        unnetted.put(true, name);
      }
    }
  }

  private boolean isOpen(String name, String key) {
    Portfolio portfolio = engine.portfolios().get(name);
    return portfolio != null && portfolio.exposure(key) != null;
  }
}
