package io.lowtide.analysis.whatif;

import io.lowtide.ledger.Holding;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.measures.Measure;
import io.lowtide.measures.Slicing;
import io.lowtide.portfolio.Portfolio;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The decision on an order, which is the worst of its limits' verdicts.
 *
 * @param reason why it cannot pass, if no one limit is the cause
 */
public record PreTradeCheck(Decision decision, @Nullable String reason, List<LimitCheck> limits) {
  public static PreTradeCheck unknown(String reason) {
    return new PreTradeCheck(Decision.UNKNOWN, reason, List.of());
  }

  /**
   * Leaves the sandbox as it was.
   *
   * @param order one or more trades of one book
   * @param reserved what other orders hold, in any book
   */
  public static PreTradeCheck of(
      Sandbox sandbox, List<ProposedTrade> order, List<ProposedTrade> reserved) {
    String book = order.get(0).book();
    List<String> line = Holding.portfoliosOf(book);
    String top = line.get(line.size() - 1);
    List<ProposedTrade> others =
        ProposedTrade.totals(reserved.stream().filter(trade -> isUnder(trade, top)).toList());
    Set<Limit> traded = new LinkedHashSet<>();
    Set<Limit> moved = new LinkedHashSet<>();
    for (Limit limit : sandbox.limitsOver(book)) {
      List<Limit> its = slicesTraded(sandbox, limit, order);
      traded.addAll(its);
      moved.addAll(its);
      if (limit.rule().hasSlices() && movesOtherSlices(sandbox, limit, its)) {
        sandbox.slicesOf(limit).filter(slice -> slice.slice() != null).forEach(moved::add);
        List<ProposedTrade> within =
            others.stream().filter(trade -> isUnder(trade, limit.portfolio())).toList();
        moved.addAll(slicesTraded(sandbox, limit, within));
      }
    }
    List<Limit> slices = List.copyOf(moved);
    List<LimitCheck> checks = new ArrayList<>();
    for (LimitMove move : moves(sandbox, order, slices)) {
      checks.add(new LimitCheck(verdictOf(sandbox, move), move, null));
    }
    ReservedCases.of(sandbox, order, others, slices)
        .forEach(
            (filled, indexes) -> {
              List<Limit> its = indexes.stream().map(slices::get).toList();
              Iterator<LimitMove> moves =
                  sandbox.with(filled, () -> moves(sandbox, order, its)).iterator();
              indexes.forEach(index -> checks.set(index, checks.get(index).orWorse(moves.next())));
            });
    checks.removeIf(check -> !matters(check) && !traded.contains(check.limit()));
    checks.sort(Comparator.comparing(check -> check.alone().after(), LimitStatus.BY_NAME));
    return new PreTradeCheck(
        checks.stream()
            .map(LimitCheck::verdict)
            .max(Comparator.naturalOrder())
            .orElse(Decision.PASS),
        null,
        checks);
  }

  static boolean isUnder(ProposedTrade trade, String portfolio) {
    String book = trade.book();
    return book.startsWith(portfolio)
        && (book.length() == portfolio.length() || book.charAt(portfolio.length()) == '/');
  }

  /** The limit on the slice of each trade, which need not exist yet; itself if it has no slices. */
  private static List<Limit> slicesTraded(
      Sandbox sandbox, Limit limit, List<ProposedTrade> trades) {
    if (!limit.rule().hasSlices()) {
      return List.of(limit);
    }
    Slicing slicing = limit.rule().slicing();
    return trades.stream()
        .map(trade -> sandbox.instrument(trade.symbol()).profile().instrument())
        .map(instrument -> slicing.sliceOf(instrument, sandbox.formulas().currency()))
        .filter(Objects::nonNull)
        .map(limit::onSlice)
        .toList();
  }

  /** A slice's figure or threshold may rest on positions outside it. */
  private static boolean movesOtherSlices(Sandbox sandbox, Limit limit, List<Limit> traded) {
    Portfolio portfolio = sandbox.portfolio(limit.portfolio());
    ThresholdUnit unit = limit.rule().unit();
    boolean needsNav = unit == ThresholdUnit.PERCENT_OF_NAV || limit.measure().needsNav();
    return portfolio == null
        || unit == ThresholdUnit.PERCENT_OF_GROSS
        || (needsNav && Double.isNaN(portfolio.valued().sums().facts().statedNav()))
        || limit.measure() == Measure.CONTRIBUTION
        || traded.stream().anyMatch(slice -> Slicing.UNCLASSIFIED.equals(slice.slice()));
  }

  private static List<LimitMove> moves(
      Sandbox sandbox, List<ProposedTrade> order, List<Limit> slices) {
    List<LimitStatus> before = slices.stream().map(sandbox::status).toList();
    return sandbox.with(
        order,
        () -> before.stream().map(was -> new LimitMove(was, sandbox.status(was.limit()))).toList());
  }

  /** The engine's states come at once, and its prices once a second, so it may know of worse. */
  private static Decision verdictOf(Sandbox sandbox, LimitMove move) {
    LimitState live = sandbox.liveState(move.before().limit());
    LimitState copied = move.before().state();
    boolean lags =
        (live == LimitState.BREACH || live == LimitState.UNKNOWN)
            && (copied == LimitState.OK || copied == LimitState.WARNING);
    return lags && move.verdict() != Decision.BLOCK ? Decision.UNKNOWN : move.verdict();
  }

  /** Of a slice that the order does not trade in. */
  private static boolean matters(LimitCheck check) {
    return Stream.of(check.alone(), check.reserved())
        .filter(Objects::nonNull)
        .anyMatch(
            move ->
                move.before().state() != move.after().state()
                    || (move.isWorse() && check.verdict() != Decision.PASS));
  }

  /** For a doubt about all of the figures. What they block stays blocked. */
  public PreTradeCheck inDoubt(String why) {
    UnaryOperator<Decision> doubted = was -> was == Decision.BLOCK ? was : Decision.UNKNOWN;
    return new PreTradeCheck(
        doubted.apply(decision),
        why,
        limits.stream()
            .map(it -> new LimitCheck(doubted.apply(it.verdict()), it.alone(), it.reserved()))
            .toList());
  }
}
