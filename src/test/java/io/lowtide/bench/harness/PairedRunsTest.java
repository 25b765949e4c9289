package io.lowtide.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PairedRunsTest {
  @Test
  void aFigureIsThePairWithTheMedianRatioAndNotTheMedianOfEachSide() {
    PairedRuns runs = new PairedRuns();
    runs.add("speed", 90, 30, "ticks/s");
    runs.add("speed", 10, 5, "ticks/s");
    runs.add("speed", 50, 100, "ticks/s");
    assertThat(runs.medians())
        .containsExactly(new Measurement("speed", 10, 5, "ticks/s", List.of(0.5, 2.0, 3.0)));
  }
}
