package io.lowtide.products;

import io.lowtide.market.Profile;
import io.lowtide.market.Returns;
import io.lowtide.math.SharedArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is worked out from a profile's returns for the measures that use them. Each part is computed
 * when first asked for, and then serves until the profile changes. Not thread-safe.
 */
public final class ReturnHistory {
  /** No residual counts for more standard deviations than this. */
  private static final double MOST_RESIDUAL = 10;

  private final Profile profile;
  private final @Nullable Profile benchmark;
  private final int fewestDates;
  private double @Nullable [] simpleReturns;
  private @Nullable DatedValues residuals;
  private boolean betaKnown;
  private double beta;

  private ReturnHistory(Profile profile, @Nullable Profile benchmark, int fewestDates) {
    this.profile = profile;
    this.benchmark = benchmark;
    this.fewestDates = fewestDates;
  }

  /** The known one while it is of these profiles, and otherwise a new one. */
  @SuppressWarnings("ReferenceEquality") // a profile is replaced, never changed
  public static ReturnHistory of(
      @Nullable ReturnHistory known,
      Profile profile,
      @Nullable Profile benchmark,
      int fewestDates) {
    return known != null && known.profile == profile && known.benchmark == benchmark
        ? known
        : new ReturnHistory(profile, benchmark, fewestDates);
  }

  /** For a yield, its changes. */
  public double[] simpleReturns() {
    if (simpleReturns == null) {
      double[] values = profile.returns().values();
      simpleReturns =
          profile.instrument().isYield()
              ? values
              : SharedArrays.of(Arrays.stream(values).map(Math::expm1).toArray());
    }
    return simpleReturns;
  }

  /** Each simple return over the volatility of the evening before, where that was above 0. */
  public DatedValues residuals() {
    if (residuals == null) {
      Returns returns = profile.returns();
      double[] simple = simpleReturns();
      int count = returns.residualCount();
      int[] dates = count == returns.size() ? returns.dates() : new int[count];
      double[] values = new double[count];
      for (int k = 0, next = 0; k < returns.size(); k++) {
        double volatility = returns.volatilities()[k];
        if (volatility > 0) {
          dates[next] = returns.dates()[k];
          values[next++] =
              Math.max(-MOST_RESIDUAL, Math.min(simple[k] / volatility, MOST_RESIDUAL));
        }
      }
      residuals = new DatedValues(SharedArrays.of(dates), SharedArrays.of(values));
    }
    return residuals;
  }

  /** NaN if none is given and none can be estimated. */
  public double beta() {
    if (!betaKnown) {
      beta = profile.instrument().given().beta();
      if (Double.isNaN(beta) && benchmark != null) {
        Returns own = profile.returns().last(Profile.ESTIMATION_RETURNS);
        beta = own.beta(benchmark.returns().last(Profile.ESTIMATION_RETURNS), fewestDates);
      }
      betaKnown = true;
    }
    return beta;
  }
}
