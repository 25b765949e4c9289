package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MomentsTest {
  @Test
  void aCoinThatShowsOneOnceInFiveHasTheTextbookMoments() {
    Moments moments = Moments.of(new double[] {0, 0, 1, 0, 0});

    assertThat(moments.mean()).isCloseTo(0.2, within(1e-15));
    assertThat(moments.sampleSd()).isCloseTo(Math.sqrt(0.2), within(1e-15));
    assertThat(moments.skewness()).isCloseTo(1.5, within(1e-12));
    assertThat(moments.excessKurtosis()).isCloseTo(0.25, within(1e-12));
    assertThat(moments.jarqueBera().statistic()).isCloseTo(1.8880208333, within(1e-9));
  }

  @Test
  void theFivePercentPointsOfChiSquaredAreThoseOfTheTables() {
    assertThat(ChiSquareTest.oneDegree(3.841459).p()).isCloseTo(0.05, within(1e-7));
    assertThat(ChiSquareTest.twoDegrees(5.991465).p()).isCloseTo(0.05, within(1e-7));
  }

  @Test
  void equalValuesHaveNoShapeThoughTheirMeanIsRounded() {
    double[] values = new double[499];
    Arrays.fill(values, 0.0005);

    assertThat(Moments.of(values).constant()).isTrue();
    assertThat(Moments.of(values).jarqueBera().p()).isNaN();
  }

  @Test
  void theTailOfFiveHundredAtNinetyNinePercentIsFiveValuesAndNotSix() {
    double[] values = IntStream.range(0, 500).mapToDouble(i -> i * 7 % 500).toArray();

    assertThat(Tail.of(values, 0.99)).isEqualTo(new Tail(495, 497));
  }

  @Test
  void aTailOfGainsKeepsItsSignAndAnUnknownValueMakesItUnknown() {
    assertThat(Tail.of(new double[] {-3, -1, -2}, 0.99)).isEqualTo(new Tail(-1, -1));
    assertThat(Tail.of(new double[] {1, Double.NaN}, 0.99).smallest()).isNaN();
  }
}
