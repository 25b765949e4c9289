package io.lowtide.market.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.market.Day;
import io.lowtide.math.EdgeSpread;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DayColumnsTest {
  @Test
  void anyChangesLeaveWhatAPlainListWouldHold() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      List<Day> plain = new ArrayList<>();
      DayColumns columns = new DayColumns();
      for (int step = 0; step < 200; step++) {
        Day day =
            new Day(
                step,
                random.nextDouble(),
                random.nextBoolean() ? Double.NaN : step,
                random.nextDouble(),
                random.nextInt(60) == 0 ? random.nextDouble() : Double.NaN,
                random.nextInt(60) == 0 ? new EdgeSpread.Prices(2, 4, 1, step) : null);
        int at = random.nextInt(plain.size() + 1);
        int act = at == plain.size() ? 9 : random.nextInt(10);
        for (List<Day> list : List.of(plain, columns)) {
          switch (act) {
            case 0 -> list.remove(at);
            case 1 -> list.set(at, day);
            case 2 -> list.subList(Math.max(at, list.size() - 3), list.size()).clear();
            default -> list.add(at, day);
          }
        }
        assertThat(columns).isEqualTo(plain);
      }
    }
  }
}
