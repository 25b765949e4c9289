package io.lowtide.analysis.whatif;

import io.lowtide.engine.BadInputException;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitStatus;
import java.util.Comparator;
import java.util.List;

/**
 * Trades that end a breach. They only reduce positions, and take no other limit over its threshold.
 *
 * @param trades the dearest first; none if no way was found
 * @param utilisation of the limit once they are made, on the slice that then uses most
 * @param cutShort time ran out, so a cure may have been missed, or these trades be larger than
 *     needed
 */
public record Cure(List<Step> trades, double utilisation, boolean ends, boolean cutShort) {
  /** Beyond the hysteresis, so that a small move of the market does not undo it. */
  private static final double MARGIN = 0.01;

  private static final int SHORT_LIST = 8;

  /**
   * @param transactionCost of this quantity, by the model's formula
   */
  public record Step(ProposedTrade trade, double transactionCost) {}

  /**
   * Looks for the cheapest list, and then, if that is long, among ever more of the positions that
   * give the most relief. The sandbox is left with the trades made.
   *
   * @param sandbox with the limit's portfolio, all below it and all above it
   * @param limit with no slice named, all of its slices are cured
   * @throws BadInputException if the limit's figure is not to be trusted
   */
  public static Cure of(Sandbox sandbox, Limit limit) {
    double target = Math.max(0, 1 - sandbox.formulas().model().hysteresis() - MARGIN);
    List<LimitStatus> all = sandbox.statuses(limit).toList();
    List<LimitStatus> over = all.stream().filter(each -> !(each.utilisation() <= target)).toList();
    if (!(over.isEmpty() ? all : over).stream().allMatch(LimitMove::isTrusted)) {
      throw new BadInputException("the limit's figure rests on missing or stale data");
    }
    List<Limit> slices = over.stream().map(LimitStatus::limit).toList();
    CureSearch search = new CureSearch(sandbox, slices, target);
    List<Lot> lots =
        search.byRelief(
            Lot.under(sandbox, limit.portfolio()).stream()
                .filter(lot -> slices.stream().anyMatch(lot::isIn))
                .toList());
    boolean ends = search.among(lots, SHORT_LIST);
    for (int count = SHORT_LIST;
        !ends && sandbox.hasTime() && count < 2 * Math.max(SHORT_LIST, lots.size());
        count *= 2) {
      ends = search.among(lots.subList(0, Math.min(count, lots.size())), Integer.MAX_VALUE);
    }
    List<Step> steps =
        lots.stream()
            .filter(lot -> lot.closed() > 0)
            .map(lot -> new Step(lot.trade(lot.closed()), lot.cost(lot.closed())))
            .sorted(Comparator.comparingDouble(Step::transactionCost).reversed())
            .toList();
    double used = sandbox.slicesOf(limit).mapToDouble(sandbox::utilisation).max().orElse(0);
    return new Cure(steps, used, ends, !sandbox.hasTime());
  }

  public double transactionCost() {
    return trades.stream().mapToDouble(Step::transactionCost).sum();
  }
}
