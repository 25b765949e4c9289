package io.lowtide.kafka;

import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.DashboardOutputs;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Holding;
import io.lowtide.ledger.Nav;
import io.lowtide.market.Profile;
import io.lowtide.portfolio.SuppliedCorrelations;
import io.lowtide.storage.MatrixLoading;
import io.lowtide.storage.StoredFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes the topic that holds a copy of the market and the holdings. */
public final class MarketMirror {
  private final DashboardOutputs copy;

  public MarketMirror(DashboardOutputs copy) {
    this.copy = copy;
  }

  /**
   * @param value null for a tombstone
   * @throws RuntimeException if the engine did not write it; nothing has then changed
   */
  public void accept(String key, byte @Nullable [] value) {
    String name = key.substring(key.indexOf('|') + 1);
    if (value == null) {
      forget(key, name);
      return;
    }
    switch (key.substring(0, key.indexOf('|'))) {
      case "loading" -> {
        MatrixLoading row = MatrixLoading.decode(value);
        copy.correlations(row.matrix(), new SuppliedCorrelations(Map.of(name, row.vector())));
      }
      case "profile" -> {
        Profile profile = ((ToRisk.NewProfile) decode(ToRisk.class, value)).profile();
        requireKey(name, profile.symbol());
        copy.profile(profile);
      }
      case "estimates" ->
          copy.estimates(Integer.parseInt(name), (EstimateBatch) decode(ToRisk.class, value));
      case "holding" -> {
        Holding holding = decode(Holding.class, value);
        requireKey(name, holding.book() + '|' + holding.symbol());
        copy.holding(holding);
      }
      case "fill" -> {
        String[] numbers = name.split("\\|", -1);
        copy.orderFill(
            Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1]), decode(Fill.class, value));
      }
      case "nav" -> {
        Nav nav = decode(Nav.class, value);
        requireKey(name, nav.portfolio());
        copy.nav(nav);
      }
      case "dismissal" -> copy.dismissal(decode(Dismissal.class, value));
      case "clock" -> copy.priceClock(Integer.parseInt(name), decode(Long.class, value));
      default -> throw new IllegalArgumentException("its key is of no known kind");
    }
  }

  private void forget(String key, String name) {
    if (key.startsWith("profile|")) {
      copy.forgetSymbol(name);
    } else if (key.startsWith("holding|")) {
      int bar = name.indexOf('|');
      copy.forgetHolding(name.substring(0, bar), name.substring(bar + 1));
    }
  }

  private static void requireKey(String key, String ofValue) {
    if (!key.equals(ofValue)) {
      throw new IllegalArgumentException("its key is not that of its value");
    }
  }

  private static <T> T decode(Class<T> type, byte[] value) {
    return StoredFormat.INSTANCE.decode(type, value);
  }
}
