package io.lowtide.pages;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  @ParameterizedTest
  @CsvSource({"999940, 999.9k", "999960, 1.00m", "-999996000, -1.00bn"})
  void anAmountIsNotRoundedUpToAThousandOfItsUnit(double amount, String shown) {
    assertThat(Figures.amount(amount)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({"-0.0, 0.00%", "-0.00004, 0.00%", "-0.00006, -0.01%", "-1, -100.00%", "NaN, -"})
  void whatRoundsToNothingHasNoSign(double share, String shown) {
    assertThat(Figures.percent(share, 2)).isEqualTo(shown);
  }
}
