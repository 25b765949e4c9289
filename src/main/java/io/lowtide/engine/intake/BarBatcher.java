package io.lowtide.engine.intake;

import static java.util.Objects.requireNonNull;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.input.LoadStep;
import io.lowtide.engine.input.Origin;
import io.lowtide.engine.message.Hop;
import io.lowtide.engine.message.ToMarket;
import io.lowtide.market.Bar;
import io.lowtide.market.Nanos;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends bars to the market in batches, and tells a history with no markers from routine bars. */
final class BarBatcher {
  private static final int BARS_A_BATCH = 500;

  /** Past this many, the symbols that have been met are forgotten, and met anew. */
  private static final int SYMBOLS_REMEMBERED = 50_000;

  private final StageContext context;
  private final Map<Integer, List<Bar>> batches = new HashMap<>();
  private final Map<String, Integer> lastDates = new HashMap<>();
  private final UnmarkedLoad history;
  private @Nullable LoadStep step;

  BarBatcher(StageContext context, String source) {
    this.context = context;
    history =
        new UnmarkedLoad(
            context,
            LoadStep.UNMARKED_HISTORY,
            source,
            context.config().pace().historyQuiet(),
            this::flush,
            news -> context.send(Hop.TO_MARKET, Hop.ALL, news));
  }

  /** Call {@link #flush} first. */
  void enter(@Nullable LoadStep next) {
    step = next;
  }

  void add(Bar bar, Origin origin) {
    // A producer may revise today's bar all day long, and a history must end all the same.
    if (step == null && !Objects.equals(lastDates.put(bar.symbol(), bar.date()), bar.date())) {
      history.extend();
      if (lastDates.size() > SYMBOLS_REMEMBERED) {
        lastDates.clear();
      }
    }
    int partition = context.partitionOf(bar.symbol());
    // Only the market knows a bar's time zone, and whether it is a yield's. Twelve hours west, a
    // date begins last.
    if (!bar.hasPrice()
        || bar.date() > Math.floorDiv(context.wallClock() - 11 * Nanos.HOUR, Nanos.DAY)) {
      context.send(
          Hop.TO_MARKET,
          partition,
          step,
          new ToMarket.RecentBar(bar, origin.topic(), origin.partition(), origin.offset()));
      return;
    }
    List<Bar> batch = batches.computeIfAbsent(partition, unused -> new ArrayList<>());
    batch.add(bar);
    if (batch.size() == BARS_A_BATCH) {
      context.host().markBusy();
      context.send(
          Hop.TO_MARKET,
          partition,
          step,
          new ToMarket.Bars(requireNonNull(batches.remove(partition))));
    }
  }

  void sendBatches() {
    if (!batches.isEmpty()) {
      batches.forEach(
          (partition, batch) ->
              context.send(Hop.TO_MARKET, partition, step, new ToMarket.Bars(batch)));
      batches.clear();
    }
  }

  void flush() {
    sendBatches();
    history.sendCount();
  }
}
