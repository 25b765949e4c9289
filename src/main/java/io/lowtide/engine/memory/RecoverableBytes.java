package io.lowtide.engine.memory;

import io.lowtide.engine.state.EncodedStorage;
import io.lowtide.engine.state.PrefixedStore;
import io.lowtide.engine.state.Storage;
import io.lowtide.engine.state.Store;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One partition's stores as bytes in memory, which can be taken back to the last commit. */
final class RecoverableBytes implements EncodedStorage.Bytes {
  private final Map<String, MapValues<byte[]>> stores = new HashMap<>();
  private final Deque<Runnable> undo = new ArrayDeque<>();

  void commit() {
    undo.clear();
  }

  void rollBack() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  @Override
  public Storage.Values<byte[]> values(Store store) {
    return named(store.label());
  }

  @Override
  public Storage.Slots<byte[]> slots(Store store) {
    return new Numbered(named(store.label()), "");
  }

  @Override
  public EncodedStorage.Windows windows(String symbol) {
    return new Numbered(named(Store.MARKET_WINDOWS.label()), symbol + '\0');
  }

  private MapValues<byte[]> named(String name) {
    NavigableMap<String, byte[]> map = new TreeMap<>();
    return stores.computeIfAbsent(
        name,
        unused ->
            new MapValues<>(
                map,
                key -> {
                  byte[] old = map.get(key);
                  undo.push(() -> map.compute(key, (same, changed) -> old));
                }));
  }

  private record Numbered(MapValues<byte[]> values, String prefix)
      implements EncodedStorage.Windows {
    @Override
    public byte @Nullable [] get(int slot) {
      return values.get(key(slot));
    }

    @Override
    public void put(int slot, byte @Nullable [] value) {
      values.put(key(slot), value);
    }

    @Override
    public List<byte[]> range(int from, int to, int most) {
      return values.map().subMap(key(from), key(Math.max(from, to))).values().stream()
          .limit(most)
          .toList();
    }

    private String key(int slot) {
      return prefix + PrefixedStore.sortable(Math.max(0, slot));
    }
  }
}
