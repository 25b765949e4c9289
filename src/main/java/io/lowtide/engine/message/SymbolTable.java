package io.lowtide.engine.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a symbol's value from its UTF-8 bytes where they lie, without making a string of them. */
public final class SymbolTable<T> {
  private static final int FIRST_BUCKETS = 64;

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry<T>(byte[] symbol, T value, @Nullable Entry<T> next) {}

  private final Function<String, T> create;
  private List<@Nullable Entry<T>> buckets = emptyBuckets(FIRST_BUCKETS);
  private int size;

  /**
   * @param create called once for each symbol, when it is first met
   */
  public SymbolTable(Function<String, T> create) {
    this.create = create;
  }

  public T get(String symbol) {
    byte[] bytes = symbol.getBytes(UTF_8);
    return get(bytes, 0, bytes.length);
  }

  /** Reads a symbol that {@link BatchWriter#entry} wrote. */
  public T read(ByteBuffer in) {
    return requireNonNull(read(in, symbol -> true));
  }

  /** Null for a new symbol that is not wanted, which leaves no trace. */
  @Nullable T read(ByteBuffer in, Predicate<String> wanted) {
    int length = in.getChar();
    int from = in.arrayOffset() + in.position();
    in.position(in.position() + length);
    return get(in.array(), from, from + length, wanted);
  }

  public T get(byte[] bytes, int from, int to) {
    return requireNonNull(get(bytes, from, to, symbol -> true));
  }

  /** Null if it has not been met. */
  public @Nullable T find(String symbol) {
    byte[] bytes = symbol.getBytes(UTF_8);
    return get(bytes, 0, bytes.length, unknown -> false);
  }

  /** It is made anew if it is met again. */
  public void remove(String symbol) {
    byte[] bytes = symbol.getBytes(UTF_8);
    Entry<T> first = buckets.set(bucket(bytes, 0, bytes.length), null);
    for (Entry<T> entry = first; entry != null; entry = entry.next) {
      if (Arrays.equals(entry.symbol, bytes)) {
        size--;
      } else {
        insert(entry.symbol, entry.value);
      }
    }
  }

  public void clear() {
    buckets = emptyBuckets(FIRST_BUCKETS);
    size = 0;
  }

  private @Nullable T get(byte[] bytes, int from, int to, Predicate<String> wanted) {
    for (Entry<T> entry = buckets.get(bucket(bytes, from, to)); entry != null; entry = entry.next) {
      if (matches(entry.symbol, bytes, from, to)) {
        return entry.value;
      }
    }
    String symbol = new String(bytes, from, to - from, UTF_8);
    if (!wanted.test(symbol)) {
      return null;
    }
    T value = create.apply(symbol);
    if (++size > buckets.size() / 2) {
      grow();
    }
    insert(Arrays.copyOfRange(bytes, from, to), value);
    return value;
  }

  /** For a few bytes a plain loop is quicker than {@code Arrays.equals}. */
  private static boolean matches(byte[] symbol, byte[] bytes, int from, int to) {
    if (symbol.length != to - from) {
      return false;
    }
    for (int i = 0; i < symbol.length; i++) {
      if (symbol[i] != bytes[from + i]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    List<@Nullable Entry<T>> old = buckets;
    buckets = emptyBuckets(2 * old.size());
    for (Entry<T> first : old) {
      for (Entry<T> entry = first; entry != null; entry = entry.next) {
        insert(entry.symbol, entry.value);
      }
    }
  }

  private void insert(byte[] symbol, T value) {
    int bucket = bucket(symbol, 0, symbol.length);
    buckets.set(bucket, new Entry<>(symbol, value, buckets.get(bucket)));
  }

  private int bucket(byte[] bytes, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = (hash + bytes[i]) * 0x9E3779B1;
    }
    return (hash ^ (hash >>> 16)) & (buckets.size() - 1);
  }

  private static <T> List<@Nullable Entry<T>> emptyBuckets(int count) {
    return new ArrayList<>(Collections.nCopies(count, null));
  }
}
