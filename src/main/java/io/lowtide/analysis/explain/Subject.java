package io.lowtide.analysis.explain;

import io.lowtide.engine.BadInputException;
import io.lowtide.limits.Bound;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitReading;
import io.lowtide.limits.Rule;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.market.Instrument;
import io.lowtide.market.Settings;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Slicing;
import io.lowtide.measures.ValuedPortfolio;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figure that is explained: any that a limit can bound.
 *
 * @param slice under a rule that has several; otherwise null
 */
public record Subject(String portfolio, Rule rule, @Nullable String slice) {
  /**
   * A figure of a whole portfolio.
   *
   * @param field as limits name it
   * @throws BadInputException if portfolios have no such figure
   */
  public static Subject of(String portfolio, String field, Settings settings) {
    List<Figure> known =
        Figure.all(List.copyOf(settings.model().scenarios().keySet())).stream()
            .filter(figure -> figure.measure().ofPortfolio())
            .toList();
    Figure figure =
        known.stream()
            .filter(each -> each.field().equals(field))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the measure must be one of a portfolio's: "
                            + String.join(", ", known.stream().map(Figure::field).toList())));
    return new Subject(
        portfolio,
        new Rule(figure, null, Slicing.WHOLE, Double.NaN, Bound.UPPER, ThresholdUnit.ABSOLUTE),
        null);
  }

  public Figure figure() {
    return rule.figure();
  }

  double valueIn(ValuedPortfolio<?> valued) {
    return LimitReading.of(Limit.standing("", portfolio, rule, 1).onSlice(slice), valued).value();
  }

  boolean isWhole() {
    return rule.symbol() == null && rule.slicing().isWhole();
  }

  /** Whether a position in the instrument counts in the figure. */
  boolean covers(Instrument instrument, String base) {
    String its = rule.slicing().sliceOf(instrument, base);
    return its != null
        && (slice == null || slice.equals(its))
        && (rule.symbol() == null || rule.symbol().equals(instrument.symbol()));
  }
}
