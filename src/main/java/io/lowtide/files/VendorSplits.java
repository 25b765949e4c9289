package io.lowtide.files;

import io.lowtide.market.Bar;
import io.lowtide.market.Split;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Puts bars that a vendor has adjusted for a split back as they traded. The model sees such an
 * adjustment only once it has a price from after the split, which a report on an earlier date and a
 * backtest do not.
 */
final class VendorSplits {
  private VendorSplits() {}

  /** Bars must be in order of symbol and date. */
  static void undo(List<Bar> bars, List<Split> splits, Consumer<String> remarks) {
    Map<List<Object>, Split> distinct = new LinkedHashMap<>();
    splits.forEach(split -> distinct.put(List.of(split.symbol(), split.date()), split));
    for (Split split : distinct.values()) {
      int found =
          Collections.binarySearch(
              bars, new Bar(split.symbol(), split.date(), 1, 0, 0), Contents.BAR_ORDER);
      int after = found < 0 ? -found - 1 : found;
      if (after == 0
          || after == bars.size()
          || !isOf(split, bars.get(after - 1))
          || !isOf(split, bars.get(after))
          || split.showsBetween(bars.get(after - 1).close(), bars.get(after).close())) {
        continue;
      }
      remarks.accept(
          "the bars of %s are already adjusted for its split of %s, so that is not done again"
              .formatted(split.symbol(), LocalDate.ofEpochDay(split.date())));
      double ratio = split.ratio();
      for (int i = after - 1; i >= 0 && isOf(split, bars.get(i)); i--) {
        Bar bar = bars.get(i);
        bars.set(
            i,
            new Bar(
                bar.symbol(),
                bar.date(),
                bar.close() * ratio,
                bar.volume() / ratio,
                bar.spread(),
                bar.adjustedClose(),
                bar.open() * ratio,
                bar.high() * ratio,
                bar.low() * ratio));
      }
    }
  }

  private static boolean isOf(Split split, Bar bar) {
    return bar.symbol().equals(split.symbol());
  }
}
