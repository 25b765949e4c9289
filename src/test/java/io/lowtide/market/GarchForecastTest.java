package io.lowtide.market;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.config.ConfigLoader;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GarchForecastTest {
  private static final Settings GARCH =
      ConfigLoader.load(null, Map.of("LOWTIDE_MODEL_VOLATILITY", "garch-m")).settings();

  @Test
  void theOldProfileStandsUntilAFitOnAnotherThreadGivesWhatADirectOneWould() {
    Queue<Runnable> waiting = new ArrayDeque<>();
    InstrumentMarket direct =
        new InstrumentMarket(Instrument.plain("A"), GARCH, MinuteArchive.inMemory());
    InstrumentMarket deferred =
        new InstrumentMarket(Instrument.plain("A"), GARCH, MinuteArchive.inMemory());
    deferred.fitOn(waiting::add);
    Random random = new Random(1);
    double close = 100;
    for (int date = 0; date < 400; date++) {
      close *= Math.exp(random.nextGaussian() * (date / 20 % 2 == 0 ? 0.01 : 0.02));
      direct.add(new Bar("A", date, close, 1000, 0.001));
      deferred.add(new Bar("A", date, close, 1000, 0.001));
      if (date >= 398) {
        assertThat(deferred.refreshProfile()).isFalse();
      }
    }
    waiting.remove().run();
    assertThat(deferred.refreshProfile()).as("a fit of older returns is of no use").isFalse();
    assertThat(deferred.isFitting()).isTrue();

    waiting.remove().run();

    assertThat(deferred.refreshProfile()).isTrue();
    assertThat(direct.refreshProfile()).isTrue();
    assertThat(deferred.profile().garchFailed()).isFalse();
    assertThat(deferred.estimate(false)).isEqualTo(direct.estimate(false));

    deferred.add(new Bar("A", 399, close, 5, 0.5));
    assertThat(deferred.refreshProfile()).as("the same returns need no new fit").isTrue();
  }
}
