package io.lowtide.engine.risk;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Dismissals;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Rejection;
import io.lowtide.limits.DoubtList;
import io.lowtide.market.Nanos;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A risk partition's doubts about its input, as against those about prices: rejected records and a
 * backlog. It also takes the users' dismissals, and lists every open doubt for the dashboard.
 */
final class InputDoubts {
  /** Many times what one doubt takes to list, so that a long list leaves time for ticks. */
  private static final long REST_A_DOUBT = Nanos.MILLI / 20;

  /** The same for each limit that a doubt names. */
  private static final long REST_A_LIMIT = Nanos.MILLI / 200;

  private final StageContext context;
  private final RiskEngine engine;
  private final PrefixedStore<ToRisk.Rejected> storedRejected;
  private final PrefixedStore<Dismissal> storedDismissals;

  /** By portfolio, then book. */
  private final Map<String, Map<String, List<Rejection>>> rejected = new HashMap<>();

  private long behindSince = Nanos.NONE;
  private @Nullable List<OpenDoubt> published;
  private long listedAt;
  private long rest;

  InputDoubts(StageContext context, RiskEngine engine) {
    this.context = context;
    this.engine = engine;
    storedRejected = context.backup(Store.RISK_STATE, "rejected", ToRisk.Rejected.class);
    storedDismissals = context.backup(Store.RISK_STATE, "dismissal", Dismissal.class);
    storedRejected.forEach((names, message) -> use(message));
    storedDismissals.forEach((names, dismissal) -> engine.portfolios().dismiss(dismissal));
  }

  void take(ToRisk.Rejected message) {
    if (message.rejections().isEmpty()) {
      storedRejected.remove(message.portfolio(), message.book());
    } else {
      storedRejected.put(message, message.portfolio(), message.book());
    }
    use(message);
  }

  private void use(ToRisk.Rejected message) {
    String name = message.portfolio();
    Map<String, List<Rejection>> books = rejected.computeIfAbsent(name, unused -> new TreeMap<>());
    books.put(message.book(), message.rejections());
    books.values().removeIf(List::isEmpty);
    if (books.isEmpty()) {
      rejected.remove(name);
    }
    engine.portfolios().setDoubt(name, Doubt.REJECTED_INPUT, !books.isEmpty());
  }

  void take(Dismissal dismissal) {
    if (engine.portfolios().dismiss(dismissal)) {
      storedDismissals.put(dismissal, Dismissals.scopeOf(dismissal).toArray(String[]::new));
      if (context.partition() == 0) {
        context.dashboard().dismissal(dismissal);
        context.outputs().dismissed(dismissal);
      }
    }
  }

  /**
   * Limits see a change at their next evaluation.
   *
   * @param replaying a load of ticks is being judged step by step, each at its own time, so that
   *     its incidents do not depend on how fast it is sent
   */
  void checkBacklog(boolean replaying) {
    long since = replaying ? Nanos.NONE : context.host().behindSince();
    if (since != behindSince) {
      behindSince = since;
      engine.portfolios().setDoubtOfAll(Doubt.BEHIND, since != Nanos.NONE);
    }
  }

  /**
   * The longer the last list, the later the next. Limits and their flags do not wait for it.
   *
   * @param ofLoads the doubts that loads give a portfolio
   */
  void publish(Function<String, List<OpenDoubt>> ofLoads) {
    if (Math.abs(context.wallClock() - listedAt) < rest) {
      return;
    }
    listedAt = context.wallClock();
    List<OpenDoubt> doubts = list(ofLoads);
    long named = doubts.stream().mapToLong(doubt -> doubt.limits().size()).sum();
    rest = (REST_A_DOUBT * doubts.size() + REST_A_LIMIT * named) * context.config().partitions();
    if (!doubts.equals(published)) {
      published = doubts;
      context.dashboard().doubts(doubts);
    }
  }

  private List<OpenDoubt> list(Function<String, List<OpenDoubt>> ofLoads) {
    Function<String, List<OpenDoubt>> ofPortfolio =
        name -> {
          List<OpenDoubt> doubts = new ArrayList<>(ofLoads.apply(name));
          rejectionsOf(name).forEach(doubts::add);
          if (behindSince != Nanos.NONE) {
            doubts.add(new OpenDoubt(Doubt.BEHIND, null, null, behindSince, ""));
          }
          return doubts;
        };
    List<OpenDoubt> all =
        new ArrayList<>(
            DoubtList.of(engine.portfolios(), engine.limits().statusesInDoubt(), ofPortfolio));
    // A book whose only record was rejected is not yet a portfolio.
    rejected.keySet().stream().flatMap(this::rejectionsOf).forEach(all::add);
    return rejected.isEmpty() ? all : OpenDoubt.merge(all);
  }

  private Stream<OpenDoubt> rejectionsOf(String portfolio) {
    return rejected.getOrDefault(portfolio, Map.of()).values().stream()
        .flatMap(List::stream)
        .map(Rejection::describe);
  }
}
