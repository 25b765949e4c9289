package io.lowtide.engine.risk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.StageContext;
import io.lowtide.engine.load.Part;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.SymbolTable;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Store;
import io.lowtide.ledger.Holding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Estimates, profiles and holdings are absolute, so the one sent last must stand. When one is
 * applied while a load holds older ones, this remembers to leave those out.
 */
public final class OvertakenValues {
  /** What one message had values for. */
  public record Keys(List<String> keys) {}

  private final PrefixedStore<Keys> stored;
  private final Map<String, Long> newestArrival = new HashMap<>();
  private final SymbolTable<String> symbols = new SymbolTable<>(symbol -> symbol);

  OvertakenValues(StageContext context) {
    stored = context.backup(Store.RISK_STATE, "overtaken", Keys.class);
    stored.forEach((names, value) -> remember(value.keys(), Long.parseLong(names.get(0))));
  }

  long newestArrival() {
    return newestArrival.values().stream().mapToLong(Long::longValue).max().orElse(0);
  }

  /** Call for a message that is applied while parts of another load are held. */
  void overtakes(ToRisk message, long arrival) {
    List<String> keys = new ArrayList<>();
    keep(message, key -> !keys.add(key));
    if (!keys.isEmpty()) {
      remember(keys, arrival);
      stored.put(new Keys(keys), Long.toString(arrival));
    }
  }

  /** What is left of a held part once the values that have been overtaken are taken out. */
  List<ToRisk> stillNewest(Part<ToRisk> part) {
    return newestArrival.isEmpty()
        ? List.of(part.message())
        : keep(
            part.message(),
            key -> newestArrival.getOrDefault(key, Long.MIN_VALUE) <= part.arrival());
  }

  /** Call when nothing is held. */
  void clear() {
    if (!newestArrival.isEmpty()) {
      newestArrival.clear();
      symbols.clear();
      stored.removeAll();
    }
  }

  private void remember(List<String> keys, long arrival) {
    keys.forEach(key -> newestArrival.merge(key, arrival, Math::max));
  }

  private List<ToRisk> keep(ToRisk message, Predicate<String> wanted) {
    List<ToRisk> kept = new ArrayList<>();
    if (message instanceof EstimateBatch batch) {
      EstimateBatch.Writer rest =
          new EstimateBatch.Writer(kept::add).stamp(batch.ticks(), batch.heardAt());
      batch.forEach(
          symbols,
          (symbol, estimate) -> {
            if (wanted.test("estimate|" + symbol)) {
              rest.add(symbol.getBytes(UTF_8), estimate);
            }
          });
      rest.flush();
    } else if (message instanceof ToRisk.Holdings all) {
      List<Holding> rest =
          all.holdings().stream()
              .filter(
                  each ->
                      wanted.test(
                          String.join("|", "holding", all.portfolio(), each.book(), each.symbol())))
              .toList();
      if (!rest.isEmpty()) {
        kept.add(new ToRisk.Holdings(all.portfolio(), rest, all.byFill(), all.orderFill()));
      }
    } else if (message instanceof ToRisk.Rejected all) {
      if (wanted.test(String.join("|", "rejected", all.portfolio(), all.book()))) {
        kept.add(message);
      }
    } else if (message instanceof ToRisk.NewNav each) {
      if (wanted.test("nav|" + each.nav().portfolio() + "|" + each.nav().time())) {
        kept.add(message);
      }
    } else if (message instanceof ToRisk.NewProfile each
        ? wanted.test("profile|" + each.profile().symbol())
        : !(message instanceof ToRisk.NewLimit limit)
            || wanted.test("limit|" + String.join("|", BookKeeper.namesOf(limit.limit())))) {
      kept.add(message);
    }
    return kept;
  }
}
