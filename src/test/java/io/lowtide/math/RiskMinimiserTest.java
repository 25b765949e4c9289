package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RiskMinimiserTest {
  private static final double STRAIGHT = Double.POSITIVE_INFINITY;

  @Test
  void twoUncorrelatedHoldingsAreWeightedByTheInverseOfTheirVariance() {
    RiskSurface surface =
        new RiskSurface(
            List.of(
                new HorizonCurve(1, 1, STRAIGHT, 250, true),
                new HorizonCurve(2, 2, STRAIGHT, 250, true)),
            new double[][] {{1, 0}, {0, 1}});
    WeightSpace space =
        new WeightSpace(new double[2], new double[] {1, 1}, new double[] {0.1, 0.3});

    double[] weights = RiskMinimiser.anyReturn(surface, space, space.centre()).weights();

    assertThat(weights).containsExactly(new double[] {0.8, 0.2}, within(1e-7));
  }

  @Test
  void theRangeOfReturnsFillsTheBestAndTheWorstFirst() {
    WeightSpace space =
        new WeightSpace(
            new double[] {-0.5, 0, 0.1}, new double[] {1, 1, 0.4}, new double[] {0.1, 0.2, 0.3});

    assertThat(space.lowestReturn()).isCloseTo(0.9 * 0.1 + 0.1 * 0.3, within(1e-15));
    assertThat(space.highestReturn()).isCloseTo(-0.4 * 0.1 + 0.2 + 0.4 * 0.3, within(1e-15));
    assertThat(space.reaches(0.29)).isFalse();
    assertThat(new WeightSpace(new double[2], new double[] {0.4, 0.5}, new double[2]).empty())
        .isTrue();
  }

  /**
   * With two equalities every feasible direction is a sum of moves in three weights, so the
   * first-order conditions hold if no such move lowers the risk.
   */
  @Property(tries = 400, seed = "7")
  void noFeasibleMoveLowersTheRiskOfTheAnswer(@ForAll long seed, @ForAll boolean followSize) {
    Random random = new Random(seed);
    int size = 3 + random.nextInt(10);
    RiskSurface surface = surface(random, size, followSize);
    WeightSpace space = space(random, size);
    double share = random.nextInt(8) == 0 ? random.nextInt(2) : random.nextDouble();
    double target = space.lowestReturn() + share * (space.highestReturn() - space.lowestReturn());
    double[] start = space.movedTo(target, space.centre());

    RiskMinimiser.Solution found = RiskMinimiser.sameReturn(surface, space, start);

    double[] x = found.weights();
    double risk = surface.risk(x);
    assertThat(found.converged()).isTrue();
    assertThat(risk).isLessThanOrEqualTo(surface.risk(start));
    assertThat(Arrays.stream(x).sum()).isCloseTo(1, within(1e-9));
    assertThat(space.returnOf(x)).isCloseTo(target, within(1e-9));
    assertThat(inside(space, x)).isTrue();
    double[] r = space.returns;
    for (int code = 0; code < size * size * size; code++) {
      int i = code % size;
      int j = code / size % size;
      int k = code / size / size;
      double[] moved = x.clone();
      moved[i] += 1e-5 * (r[j] - r[k]);
      moved[j] += 1e-5 * (r[k] - r[i]);
      moved[k] += 1e-5 * (r[i] - r[j]);
      if (inside(space, moved)) {
        assertThat(surface.risk(moved)).isGreaterThan(risk - 1e-11);
      }
    }
  }

  @Test
  void aStartThatMissesAKinkByRoundingIsNotStuckThere() {
    noFeasibleMoveLowersTheRiskOfTheAnswer(37_441_033, true);
  }

  private static boolean inside(WeightSpace space, double[] x) {
    return IntStream.range(0, x.length)
        .allMatch(i -> x[i] >= space.lower[i] && x[i] <= space.upper[i]);
  }

  private static WeightSpace space(Random random, int size) {
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < size; i++) {
      lower[i] = new double[] {-0.6, 0, 0.05}[random.nextInt(3)];
      upper[i] = i == 0 ? 8 : lower[i] + new double[] {0, 0.3, 1, 1}[random.nextInt(4)];
    }
    boolean ties = random.nextBoolean();
    double[] returns = new double[size];
    Arrays.setAll(returns, i -> ties ? random.nextInt(4) / 10.0 : random.nextGaussian() / 5);
    return new WeightSpace(lower, upper, returns);
  }

  private static RiskSurface surface(Random random, int size, boolean followSize) {
    List<HorizonCurve> curves = new ArrayList<>();
    double[][] unit = new double[size][20];
    double[] market = random.doubles(20, -1, 1).toArray();
    double drift = random.nextInt(4) == 0 ? 0.9 : 1;
    for (double[] row : unit) {
      boolean diversifies = random.nextInt(8) > 0;
      Arrays.setAll(row, day -> market[day] + random.nextGaussian() / 2);
      double length = Math.sqrt(Arrays.stream(row).map(v -> v * v).sum());
      Arrays.setAll(row, day -> diversifies ? row[day] / length : 0);
      double rate = random.nextDouble(0.01, 0.1);
      double perDay = followSize ? random.nextDouble(0.01, 0.5) : STRAIGHT;
      curves.add(new HorizonCurve(rate * drift, rate, perDay, 20, diversifies));
    }
    double[][] correlation = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        for (int day = 0; day < 20; day++) {
          correlation[i][j] += unit[i][day] * unit[j][day];
        }
      }
    }
    return new RiskSurface(curves, correlation);
  }
}
