package io.lowtide.analysis.explain;

import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.OfflineEngine;
import io.lowtide.analysis.Report;
import io.lowtide.engine.BadInputException;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.measures.Flag;
import io.lowtide.portfolio.MarketState;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * How a figure moved from one state to another, input by input. What is not known is NaN.
 *
 * @param moves one for each step, in order; where all are known, they add up to {@code to − from}
 * @param notes why a figure is unknown or partial, in sentences
 */
public record Explanation(Subject subject, End from, End to, List<Move> moves, List<String> notes) {
  /** The most positions that a step lists. */
  public static final int MOST_POSITIONS = 20;

  /** A change this much smaller than its figure is rounding. */
  private static final double ROUNDING = 1e-12;

  /**
   * @param complete every position has a value
   */
  public record End(double value, boolean complete, Set<Flag> flags) {}

  /**
   * @param positions those whose own figures it moved, the largest first
   * @param rest of the change, which is the other positions' and diversification's; NaN for a
   *     figure that is not money, since its parts do not add up
   */
  public record Move(Step step, double change, List<PositionMove> positions, double rest) {}

  /**
   * @param from the step's input before it, such as the quantity or the price; NaN if it has none
   */
  public record PositionMove(String symbol, double change, double from, double to) {}

  /** Between what {@code report --at} sees at two times. */
  public static Explanation of(
      Subject subject, DataSet data, long from, long to, Settings settings) {
    MarketState start = stateAt(from, subject.portfolio(), data, settings);
    MarketState end = stateAt(to, subject.portfolio(), data, settings);
    Explanation all = of(subject, start, end, settings);
    List<String> notes = new ArrayList<>(noteOfAge("At the start", from, start, settings));
    notes.addAll(noteOfAge("At the end", to, end, settings));
    notes.addAll(all.notes);
    return new Explanation(subject, all.from, all.to, all.moves, notes);
  }

  /** No price is flagged as old when all of them are, as after the end of the data. */
  private static List<String> noteOfAge(
      String when, long time, MarketState state, Settings settings) {
    long newest = state.newestPrice();
    return newest == Nanos.NONE || newest + settings.model().oldAfter().toNanos() >= time
        ? List.of()
        : List.of(
            "%s the data had no price later than %s."
                .formatted(when, LocalDate.ofEpochDay(state.date())));
  }

  private static MarketState stateAt(long time, String portfolio, DataSet data, Settings settings) {
    OfflineEngine engine = Report.engineAt(data, settings, time);
    // The report lets time pass, which makes prices stale and NAVs old.
    Report.of(engine, data, time, time);
    return MarketState.of(engine.portfolios(), portfolio::equals);
  }

  /**
   * @throws BadInputException if the portfolio is in neither state
   */
  public static Explanation of(
      Subject subject, MarketState from, MarketState to, Settings settings) {
    Reading start = new Reading(subject, from, settings);
    Reading end = new Reading(subject, to, settings);
    if (!start.exists() && !end.exists()) {
      throw new BadInputException(
          "the portfolio " + subject.portfolio() + " had no position or fill at either time");
    }
    MixedStates mixed = new MixedStates(start, end, settings);
    List<String> notes = new ArrayList<>(start.notes("At the start"));
    notes.addAll(end.notes("At the end"));
    notes.addAll(mixed.notes());
    List<Move> moves = new ArrayList<>();
    Reading before = start;
    for (Step step : Step.values()) {
      Reading after = step == Step.OTHER ? end : new Reading(subject, mixed.after(step), settings);
      moves.add(move(step, before, after));
      if (Double.isNaN(after.value()) && !Double.isNaN(before.value() + end.value())) {
        notes.add(
            "The figure cannot be computed after the step \"%s\", so the steps beside that point are not known."
                .formatted(step.label()));
      }
      before = after;
    }
    return new Explanation(subject, start.asEnd(), end.asEnd(), moves, notes);
  }

  public double change(Step step) {
    return moves.stream().filter(move -> move.step() == step).findFirst().orElseThrow().change();
  }

  private static Move move(Step step, Reading before, Reading after) {
    double change = difference(before.value(), after.value());
    Set<String> symbols = new TreeSet<>(before.symbols());
    symbols.addAll(after.symbols());
    List<PositionMove> positions =
        change == 0 || Double.isNaN(change)
            ? List.of()
            : symbols.stream()
                .filter(symbol -> isMoved(step, symbol, before, after))
                .map(
                    symbol ->
                        new PositionMove(
                            symbol,
                            difference(before.part(symbol), after.part(symbol)),
                            before.input(step, symbol),
                            after.input(step, symbol)))
                .filter(position -> Math.abs(position.change()) > 0)
                .sorted(Comparator.comparingDouble(position -> -Math.abs(position.change())))
                .limit(MOST_POSITIONS)
                .toList();
    double listed = positions.stream().mapToDouble(PositionMove::change).sum();
    double rest =
        after.subject().figure().measure().isMoney()
            ? difference(before.value() + listed, after.value())
            : Double.NaN;
    return new Move(step, change, positions, rest);
  }

  /** One position's move changes every other's contribution too, and those are left to the rest. */
  private static boolean isMoved(Step step, String symbol, Reading before, Reading after) {
    return step == Step.CORRELATIONS
        || difference(before.alone(symbol), after.alone(symbol)) != 0
        || Math.abs(difference(before.input(step, symbol), after.input(step, symbol))) > 0;
  }

  private static double difference(double before, double after) {
    return Math.abs(after - before) <= ROUNDING * Math.abs(after) ? 0 : after - before;
  }
}
