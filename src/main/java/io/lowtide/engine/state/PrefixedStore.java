package io.lowtide.engine.state;

import static java.util.Objects.requireNonNull;

import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values of one kind in a store that holds several kinds. A key is the kind and then some
 * names, each ended by a NUL, which no name may contain.
 */
public final class PrefixedStore<T> {
  private final Storage.Values<T> store;
  private final String kind;

  public PrefixedStore(Storage.Values<T> store, String kind) {
    this.store = store;
    this.kind = kind;
  }

  /** A name for a count, such that keys sort as the counts do. */
  public static String sortable(int count) {
    return HexFormat.of().toHexDigits(count);
  }

  public @Nullable T get(String... names) {
    return store.get(key(names));
  }

  public void put(T value, String... names) {
    store.put(key(names), requireNonNull(value));
  }

  public void remove(String... names) {
    store.put(key(names), null);
  }

  /**
   * Gives each value whose names start with these, with all its names, in the order of the keys.
   */
  public void forEach(BiConsumer<List<String>, T> action, String... firstNames) {
    scan((names, value) -> action.accept(names, value.get()), firstNames);
  }

  /** The same, but a value is decoded only if it is asked for. */
  public void scan(BiConsumer<List<String>, Supplier<T>> action, String... firstNames) {
    store.scan(
        key(firstNames),
        (key, value) -> {
          List<String> parts = List.of(key.split("\0", -1));
          action.accept(parts.subList(1, parts.size() - 1), value);
        });
  }

  public void removeAll(String... firstNames) {
    store.scan(key(firstNames), (key, value) -> store.put(key, null));
  }

  private String key(String... names) {
    StringBuilder key = new StringBuilder(kind).append('\0');
    for (String name : names) {
      key.append(name).append('\0');
    }
    return key.toString();
  }
}
