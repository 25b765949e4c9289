package io.lowtide.stream;

import io.lowtide.analysis.whatif.MarketState;
import io.lowtide.market.Estimate;
import io.lowtide.market.Profile;
import io.lowtide.risk.SuppliedCorrelations;
import io.lowtide.stream.format.DeskMessage;
import io.lowtide.stream.format.EstimateBatch;
import io.lowtide.stream.format.Message;
import io.lowtide.stream.format.SymbolTable;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows the topic that holds a copy of the market. It is decoded only when asked for. */
public final class MarketMirror {
  private final Map<String, byte[]> profiles = new ConcurrentHashMap<>();
  private final Map<String, byte[]> estimatePages = new ConcurrentHashMap<>();

  /** Of the latest matrix only. */
  private final Map<String, double[]> loadings = new HashMap<>();

  private long matrix;

  public void accept(String key, byte[] value) {
    String name = key.substring(key.indexOf('|') + 1);
    if (key.startsWith("profile|")) {
      profiles.put(name, value);
    } else if (key.startsWith("estimates|")) {
      estimatePages.put(name, value);
    } else {
      add(name, (DeskMessage.Loading) Message.decode(value));
    }
  }

  private synchronized void add(String symbol, DeskMessage.Loading loading) {
    if (loading.matrix() != matrix) {
      matrix = loading.matrix();
      loadings.clear();
    }
    loadings.put(symbol, loading.vector());
  }

  private synchronized @Nullable SuppliedCorrelations correlations() {
    return loadings.isEmpty() ? null : new SuppliedCorrelations(Map.copyOf(loadings));
  }

  public MarketState snapshot() {
    Map<String, Estimate> estimates = new HashMap<>();
    SymbolTable<String> symbols = new SymbolTable<>(symbol -> symbol);
    estimatePages
        .values()
        .forEach(page -> ((EstimateBatch) Message.decode(page)).forEach(symbols, estimates::put));
    return new Snapshot(profiles, estimates, correlations());
  }

  private record Snapshot(
      Map<String, byte[]> profiles,
      Map<String, Estimate> estimates,
      @Nullable SuppliedCorrelations correlations)
      implements MarketState {
    @Override
    public @Nullable Profile profile(String symbol) {
      byte[] message = profiles.get(symbol);
      return message == null ? null : (Profile) Message.decode(message);
    }

    @Override
    public Estimate estimate(String symbol) {
      return estimates.getOrDefault(symbol, Estimate.NONE);
    }
  }
}
