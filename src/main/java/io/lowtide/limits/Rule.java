package io.lowtide.limits;

import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.measures.Slicing;
import org.jspecify.annotations.Nullable;

/**
 * What a limit bounds, and in which way.
 *
 * @param symbol the position bounded; null for the portfolio or its slices
 * @param sumAbove in the threshold's unit: the slices above it are summed, and have one state; NaN
 *     if each has its own
 */
public record Rule(
    Figure figure,
    @Nullable String symbol,
    Slicing slicing,
    double sumAbove,
    Bound bound,
    ThresholdUnit unit) {
  /** An upper bound in the measure's own unit. */
  public static Rule cap(Measure measure, @Nullable String symbol) {
    return new Rule(
        Figure.of(measure), symbol, Slicing.WHOLE, Double.NaN, Bound.UPPER, ThresholdUnit.ABSOLUTE);
  }

  public Rule in(ThresholdUnit other) {
    return new Rule(figure, symbol, slicing, sumAbove, bound, other);
  }

  /** Whether each slice has its own state and incidents. */
  public boolean hasSlices() {
    return slicing.per() != null && Double.isNaN(sumAbove);
  }

  /** Whether the two bound one figure in one way, though perhaps in different units. */
  boolean measuresTheSameAs(Rule other) {
    return equals(Double.isNaN(sumAbove) ? other.in(unit) : other);
  }

  boolean needsNav() {
    return unit == ThresholdUnit.PERCENT_OF_NAV || figure.measure().needsNav();
  }
}
