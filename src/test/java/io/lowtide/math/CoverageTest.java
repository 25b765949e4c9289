package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest {
  @ParameterizedTest
  @CsvSource({
    "0.99, 1212, 9, 0.8907",
    "0.99, 1212, 12, 0.0012",
    "0.99, 1212, 18, 2.5074",
    "0.99, 1212, 21, 5.3918",
    "0.99, 1212, 27, 13.6782",
    "0.99, 250, 0, 5.0252",
    "0.99, 1043, 17, 3.5118",
    "0.95, 1043, 57, 0.46147"
  })
  void kupiecsRatioIsThePublishedOne(double confidence, int days, int exceptions, double ratio) {
    assertThat(Coverage.kupiec(days, exceptions, confidence).statistic())
        .isCloseTo(ratio, within(5e-5));
  }

  @Test
  void independenceIsThePublishedRatioForFiftyThreeRunsOfWhichFourAreDouble() {
    boolean[] exceptions = new boolean[1043];
    for (int run = 0; run < 53; run++) {
      exceptions[5 + 10 * run] = true;
      exceptions[6 + 10 * run] = run < 4;
    }

    assertThat(Coverage.independence(exceptions).statistic()).isCloseTo(0.25866, within(5e-6));
  }

  @Test
  void noExceptionsOrNothingElseTakesNoLogarithmOfZero() {
    assertThat(Coverage.independence(new boolean[250])).isEqualTo(new ChiSquareTest(0, 1));
    assertThat(Coverage.kupiec(2, 2, 0.99).statistic()).isCloseTo(4 * Math.log(100), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0, GREEN", "4, GREEN", "5, AMBER", "9, AMBER", "10, RED", "250, RED"})
  void zonesAreThoseOfTheBaselTable(int exceptions, Coverage.Zone zone) {
    assertThat(Coverage.zone(250, exceptions, 0.99)).isEqualTo(zone);
  }
}
