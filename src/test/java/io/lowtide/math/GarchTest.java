package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowtide.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GarchTest {
  /** The benchmark fit of Fiorentini, Calzolari and Panattoni. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.01, 1e-6, 1e4})
  void theMarkAgainstThePoundGivesTheBenchmarkInAnyUnit(double unit) throws IOException {
    double[] returns =
        Files.readAllLines(SharedData.path("benchmarks/dem2gbp.csv")).stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line) * unit)
            .toArray();

    GarchFit fit = Garch.fit(returns).orElseThrow();

    assertThat(fit.mean() / unit).isCloseTo(-0.00619041, withinPercentage(0.005));
    assertThat(fit.omega() / unit / unit).isCloseTo(0.0107613, withinPercentage(0.005));
    assertThat(fit.arch()).isCloseTo(0.153134, withinPercentage(0.005));
    assertThat(fit.garch()).isCloseTo(0.805974, withinPercentage(0.005));
    assertThat(fit.logLikelihood() + returns.length * Math.log(unit))
        .isCloseTo(-1106.60788, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.0002, 0.2, 2e-6, 0.08, 0.90",
    "2, -0.001, 0.5, 1e-5, 0.20, 0.70",
    "3, 0.001, -0.3, 5e-5, 0.30, 0.30"
  })
  void aLongSimulationGivesBackItsParameters(
      long seed, double mean, double inMean, double omega, double arch, double garch) {
    double[] returns =
        simulate(seed, 200_000, new GarchFit(mean, inMean, omega, arch, garch, 0, 0));

    GarchFit fit = Garch.fitInMean(returns).orElseThrow();

    assertThat(fit.mean()).isCloseTo(mean, within(3e-4));
    assertThat(fit.inMean()).isCloseTo(inMean, within(0.03));
    assertThat(fit.omega()).isCloseTo(omega, withinPercentage(8));
    assertThat(fit.arch()).isCloseTo(arch, within(0.01));
    assertThat(fit.garch()).isCloseTo(garch, within(0.02));
  }

  @Test
  void theFitIsAPeakOfTheLikelihoodAsWrittenOutPlainly() {
    double[] returns = simulate(4, 1000, new GarchFit(0, 0.3, 1e-5, 0.15, 0.75, 0, 0));
    GarchFit fit = Garch.fitInMean(returns).orElseThrow();
    double[] peak = {fit.mean(), fit.inMean(), fit.omega(), fit.arch(), fit.garch()};

    assertThat(plainly(returns, peak)[0]).isCloseTo(fit.logLikelihood(), within(1e-7));
    assertThat(plainly(returns, peak)[1]).isCloseTo(fit.nextVariance(), withinPercentage(1e-7));
    for (int i = 0; i < peak.length; i++) {
      for (double nudge : new double[] {0.999, 1.001}) {
        double[] near = peak.clone();
        near[i] *= nudge;
        assertThat(plainly(returns, near)[0]).isLessThan(fit.logLikelihood());
      }
    }
  }

  @Test
  void aFlatShortOrFrozenSeriesHasNoFit() {
    double[] frozen = simulate(5, 500, new GarchFit(0, 0, 1e-5, 0.1, 0.8, 0, 0));
    assertThat(Garch.fit(Arrays.copyOf(frozen, 49))).isEmpty();
    assertThat(Garch.fit(new double[0])).isEmpty();
    assertThat(Garch.fitInMean(new double[500])).isEmpty();
    Arrays.fill(frozen, 100, 500, 0);
    assertThat(Garch.fitInMean(frozen)).isEmpty();
  }

  /** The log-likelihood and the next variance. */
  private static double[] plainly(double[] returns, double[] p) {
    double start = 1e-4;
    double[] found = {};
    for (int round = 0; round < 50; round++) {
      double variance = p[2] + (p[3] + p[4]) * start;
      double sum = 0;
      start = 0;
      for (double r : returns) {
        double residual = r - p[0] - p[1] * Math.sqrt(variance);
        sum -= (Math.log(2 * Math.PI * variance) + residual * residual / variance) / 2;
        start += residual * residual / returns.length;
        variance = p[2] + p[3] * residual * residual + p[4] * variance;
      }
      found = new double[] {sum, variance};
    }
    return found;
  }

  private static double[] simulate(long seed, int days, GarchFit truth) {
    Random random = new Random(seed);
    double variance = truth.omega() / (1 - truth.arch() - truth.garch());
    double[] returns = new double[days];
    for (int day = 0; day < days; day++) {
      double shock = Math.sqrt(variance) * random.nextGaussian();
      returns[day] = truth.mean() + truth.inMean() * Math.sqrt(variance) + shock;
      variance = truth.omega() + truth.arch() * shock * shock + truth.garch() * variance;
    }
    return returns;
  }
}
