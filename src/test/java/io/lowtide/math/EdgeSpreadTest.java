package io.lowtide.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lowtide.math.EdgeSpread.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeSpreadTest {
  @Test
  void aShortSeriesGivesWhatThePublishedFormulasGive() {
    // From a separate calculation of the formulas. The fourth day has no change of price.
    List<Prices> days =
        List.of(
            new Prices(10, 10.4, 9.9, 10.3),
            new Prices(10.1, 10.5, 10, 10),
            new Prices(10.2, 10.2, 9.7, 9.9),
            new Prices(9.9, 9.9, 9.9, 9.9),
            new Prices(9.7, 10.1, 9.6, 10.1),
            new Prices(10, 10.6, 9.9, 10.4),
            new Prices(10.6, 10.7, 10.2, 10.3));
    assertThat(EdgeSpread.of(days)).isCloseTo(0.02116226810066628, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 390", "0.005, 390", "0.02, 4"})
  void itFindsTheSpreadOfASimulatedMarketHoweverOftenThatTrades(double spread, int tradesADay) {
    Random random = new Random(11);
    List<Prices> days = new ArrayList<>();
    double value = 100;
    for (int day = 0; day < 5_000; day++) {
      double[] trades = new double[tradesADay];
      for (int i = 0; i < tradesADay; i++) {
        value *= Math.exp(0.02 / Math.sqrt(tradesADay) * random.nextGaussian());
        trades[i] = value * (1 + (random.nextBoolean() ? spread : -spread) / 2);
      }
      days.add(
          new Prices(
              trades[0],
              Arrays.stream(trades).max().orElseThrow(),
              Arrays.stream(trades).min().orElseThrow(),
              trades[tradesADay - 1]));
    }
    assertThat(EdgeSpread.of(days)).isCloseTo(spread, withinPercentage(8));
  }

  @Test
  void pricesThatNeverMoveGiveNoEstimate() {
    assertThat(EdgeSpread.of(Collections.nCopies(30, new Prices(5, 5, 5, 5)))).isNaN();
  }
}
