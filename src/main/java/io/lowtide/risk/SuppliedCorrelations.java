package io.lowtide.risk;

import io.lowtide.math.CorrelationFactor;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A user's correlation matrix, checked and factored so that each symbol has a loading vector. */
public record SuppliedCorrelations(Map<String, double[]> loadings) {
  private static final double ROUNDING = 1e-9;

  /** Whether these rows of one matrix are all of it. */
  public static boolean isComplete(Map<String, CorrelationRow> bySymbol) {
    return !bySymbol.isEmpty()
        && bySymbol.values().stream().allMatch(row -> row.correlations().size() <= bySymbol.size());
  }

  /**
   * @throws IllegalArgumentException with a message for the user, if the rows are not a valid
   *     matrix
   */
  public static SuppliedCorrelations of(Collection<CorrelationRow> unsorted, boolean repair) {
    List<CorrelationRow> rows =
        unsorted.stream().sorted(Comparator.comparing(CorrelationRow::symbol)).toList();
    double[][] matrix = new double[rows.size()][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = entry(rows.get(i), rows.get(j), repair);
        matrix[j][i] = matrix[i][j];
      }
    }
    CorrelationFactor.Result result = CorrelationFactor.of(matrix, repair);
    if (result instanceof CorrelationFactor.Indefinite indefinite) {
      throw refusal(
          String.format(
              Locale.ROOT,
              "is not positive semi-definite: its smallest eigenvalue is %.4g",
              indefinite.smallestEigenvalue()));
    }
    Map<String, double[]> loadings = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      loadings.put(rows.get(i).symbol(), ((CorrelationFactor.Rows) result).rows().get(i));
    }
    return new SuppliedCorrelations(loadings);
  }

  private static double entry(CorrelationRow a, CorrelationRow b, boolean repair) {
    double there = cell(a, b.symbol());
    double back = cell(b, a.symbol());
    if (a.symbol().equals(b.symbol())) {
      if (!repair && Math.abs(there - 1) > ROUNDING) {
        throw refusal("gives " + a.symbol() + " a correlation of " + there + " with itself");
      }
      return 1;
    }
    if (!repair && Math.abs(there - back) > ROUNDING) {
      throw refusal(
          "is not symmetric: %s with %s is %s, but %s the other way"
              .formatted(a.symbol(), b.symbol(), there, back));
    }
    return (there + back) / 2;
  }

  private static double cell(CorrelationRow row, String column) {
    Double value = row.correlations().get(column);
    if (value == null) {
      throw new IllegalArgumentException(
          "the correlation matrix has no value for " + row.symbol() + " with " + column);
    }
    return value;
  }

  private static IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException(
        "the correlation matrix "
            + cause
            + "; correct it, or set model.repairCorrelations to true to use the nearest valid one");
  }
}
