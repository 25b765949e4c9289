package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CornishFisherTest {
  private static final double Z = 2.3263478740408408;

  /** Daka and Basu (2016), Tables 3 and 5, give the mean and sd of a skewness that varies. */
  @Test
  void theMeanQuantileIsThePublishedOne() {
    double above = CornishFisher.expansion(2.326, 1.693839 + 0.278629, 3.647316);
    double below = CornishFisher.expansion(2.326, 1.693839 - 0.278629, 3.647316);

    assertThat((above + below) / 2).isCloseTo(3.3148, within(1e-4));
  }

  @Test
  void strongSkewWithThinTailsTurnsTheExpansionDown() {
    assertThat(CornishFisher.expansion(Z, 2.5, 1))
        .isLessThan(CornishFisher.expansion(1.645, 2.5, 1));
    assertThat(CornishFisher.rises(Z, 2.5, 1)).isFalse();
  }

  @Test
  void theRuleAgreesWithWalkingAlongThePolynomial() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double skewness = random.nextDouble(-3, 3);
      double kurtosis = random.nextDouble(-2, 16);
      boolean walked =
          IntStream.rangeClosed(0, 1000)
              .mapToDouble(i -> Z * i / 1000)
              .allMatch(
                  z ->
                      CornishFisher.expansion(z + 1e-6, skewness, kurtosis)
                          > CornishFisher.expansion(z - 1e-6, skewness, kurtosis));
      assertThat(CornishFisher.rises(Z, skewness, kurtosis)).isEqualTo(walked);
    }
  }

  @Test
  void whereItTurnsDownTheSamplesOwnQuantileStandsIn() {
    double[] values = new double[100];
    Arrays.fill(values, 0, 90, 1);

    CornishFisher found = CornishFisher.of(values, 0.99, Z);

    assertThat(found.empirical()).isTrue();
    assertThat(found.quantile()).isCloseTo((1 - 0.9) / 0.3, within(1e-12));
  }

  @Test
  void aConstantSeriesHasTheNormalQuantile() {
    assertThat(CornishFisher.of(new double[30], 0.99, Z)).isEqualTo(new CornishFisher(Z, false));
  }
}
