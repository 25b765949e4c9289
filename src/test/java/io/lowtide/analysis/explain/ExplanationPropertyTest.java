package io.lowtide.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lowtide.Inputs;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.OfflineEngine;
import io.lowtide.analysis.Report;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.MarketState;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every figure of a simulated fund with every product, against what {@code report} gives. */
class ExplanationPropertyTest {
  private static final Settings SETTINGS = RandomFund.CONFIG.settings();

  private static final List<Subject> SUBJECTS =
      Figure.all(List.of("fall")).stream()
          .filter(figure -> figure.measure().ofPortfolio())
          .filter(figure -> !figure.measure().isLadder() || figure.part().endsWith(".7"))
          .map(figure -> Subject.of("fund", figure.field(), SETTINGS))
          .toList();

  /** A state, and its figures as limits on them read in the report. */
  private record Fund(MarketState state, Map<String, Double> figures) {
    static Fund of(long seed, boolean supplied, Set<Step> changed) {
      Inputs inputs = RandomFund.of(seed, supplied, changed);
      SUBJECTS.forEach(it -> inputs.limit(it.figure().field(), "fund", it.figure().field(), 1));
      DataSet data = inputs.dataSet();
      OfflineEngine engine = Report.engineAt(data, SETTINGS, Nanos.NEVER);
      Map<String, Double> figures = new HashMap<>();
      Report.of(engine, data, Nanos.NEVER, 0)
          .limits()
          .forEach(status -> figures.put(status.limit().id(), status.value()));
      return new Fund(MarketState.of(engine.portfolios(), name -> true), figures);
    }

    double get(Subject subject) {
      return figures.get(subject.figure().field());
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theStepsAddUpFromOneReportToTheOther(long seed) {
    Fund from = Fund.of(seed, seed % 2 == 0, Set.of());
    Fund to = Fund.of(seed + 100, seed > 2, EnumSet.allOf(Step.class));
    for (Subject subject : SUBJECTS) {
      Explanation explanation = Explanation.of(subject, from.state, to.state, SETTINGS);
      String name = subject.figure().field();
      Offset<Double> rounding = within(1e-9 * Math.abs(from.get(subject)));
      assertThat(from.get(subject) + to.get(subject)).as(name).isFinite();
      assertThat(explanation.from().value()).as(name).isCloseTo(from.get(subject), rounding);
      assertThat(explanation.to().value()).as(name).isCloseTo(to.get(subject), rounding);
      assertThat(explanation.moves().stream().mapToDouble(Explanation.Move::change).sum())
          .as(name)
          .isCloseTo(to.get(subject) - from.get(subject), rounding);
      for (Explanation.Move move : explanation.moves()) {
        if (subject.figure().measure().isMoney()) {
          double listed = move.positions().stream().mapToDouble(it -> it.change()).sum();
          assertThat(listed + move.rest()).as(name).isCloseTo(move.change(), rounding);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aChangeOfOneInputAloneFallsWhollyInItsStep(Step input) {
    for (boolean supplied : List.of(false, true)) {
      int seed = input.name().hashCode() + (supplied ? 1 : 0);
      Fund from = Fund.of(seed, supplied, Set.of());
      Fund to = Fund.of(seed, supplied, Set.of(input));
      int moved = 0;
      for (Subject subject : SUBJECTS) {
        // A history that is scaled as a whole has another previous close too.
        if (subject.figure().measure() == Measure.DAY_PNL && input != Step.HOLDINGS) {
          continue;
        }
        Explanation explanation = Explanation.of(subject, from.state, to.state, SETTINGS);
        double change = to.get(subject) - from.get(subject);
        double rounding = 1e-9 * Math.abs(from.get(subject));
        moved += Math.abs(change) > rounding ? 1 : 0;
        for (Step step : Step.values()) {
          assertThat(explanation.change(step))
              .as("%s of %s, with seed %d", step, subject.figure().field(), seed)
              .isCloseTo(step == input ? change : 0, within(rounding));
        }
      }
      assertThat(moved).as("figures that the input moves").isGreaterThan(5);
    }
  }
}
