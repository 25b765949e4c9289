package io.lowtide.limits;

import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.portfolio.Portfolios;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Lists the open doubts, each with the limits that it keeps from being {@code OK}. */
public final class DoubtList {
  private record Cause(Doubt doubt, String portfolio) {}

  private DoubtList() {}

  /** Those of one portfolio, given the statuses of its limits. */
  public static List<OpenDoubt> of(
      String portfolio, Portfolios portfolios, Collection<LimitStatus> statuses) {
    return of(portfolios, statuses, name -> List.of(), holders -> holders.contains(portfolio));
  }

  /**
   * @param statuses of the limits in force; those with no doubt may be left out
   * @param others the doubts about a portfolio as a whole, by its name
   */
  public static List<OpenDoubt> of(
      Portfolios portfolios,
      Collection<LimitStatus> statuses,
      Function<String, List<OpenDoubt>> others) {
    return of(portfolios, statuses, others, holders -> true);
  }

  private static List<OpenDoubt> of(
      Portfolios portfolios,
      Collection<LimitStatus> statuses,
      Function<String, List<OpenDoubt>> others,
      Predicate<List<String>> wanted) {
    Set<String> names = new TreeSet<>();
    portfolios.all().forEach(portfolio -> names.add(portfolio.name()));
    // A limit is named once, however many slices it has.
    Map<Cause, Set<String>> limits = new HashMap<>();
    List<OpenDoubt> all = new ArrayList<>();
    for (LimitStatus status : statuses) {
      Limit limit = status.limit();
      String name = limit.portfolio() + '|' + limit.id();
      names.add(limit.portfolio());
      for (Doubt doubt : status.doubts()) {
        limits
            .computeIfAbsent(new Cause(doubt, limit.portfolio()), unused -> new TreeSet<>())
            .add(name);
      }
      if (status.doubts().contains(Doubt.NO_NAV)) {
        all.add(
            new OpenDoubt(Doubt.NO_NAV, null, limit.portfolio(), OpenDoubt.NOT_KNOWN, "")
                .blinding(List.of(name)));
      }
      if (status.doubts().contains(Doubt.UNCLASSIFIED)) {
        String detail = "some of its instruments have no " + limit.rule().slicing().per();
        all.add(
            new OpenDoubt(Doubt.UNCLASSIFIED, null, limit.portfolio(), OpenDoubt.NOT_KNOWN, detail)
                .blinding(List.of(name)));
      }
      if (status.doubts().contains(Doubt.UNKNOWN_SYMBOL)) {
        all.add(
            new OpenDoubt(Doubt.UNKNOWN_SYMBOL, limit.symbol(), null, limit.validFrom(), "")
                .blinding(List.of(name)));
      }
    }
    BiConsumer<OpenDoubt, List<String>> add =
        (open, holders) -> {
          List<String> blinded = new ArrayList<>();
          for (String holder : holders) {
            blinded.addAll(limits.getOrDefault(new Cause(open.doubt(), holder), Set.of()));
          }
          if (wanted.test(holders)) {
            all.add(open.blinding(blinded));
          }
        };
    portfolios.describeDoubts(add);
    names.forEach(name -> others.apply(name).forEach(open -> add.accept(open, List.of(name))));
    return OpenDoubt.merge(all);
  }
}
