package io.lowtide.storage.history;

import io.lowtide.market.Profile;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The profiles of a stored market, by symbol, each read when it is first asked for. They are most
 * of a market's bytes, and a portfolio needs few of them. For one thread.
 */
final class StoredProfiles extends AbstractMap<String, Profile> {
  private final Map<String, String> digests;
  private final Set<String> held;
  private final Function<List<String>, List<Profile>> fetch;
  private final Map<String, Profile> read = new HashMap<>();

  /**
   * @param digests by symbol
   * @param held the symbols that are read together with the first
   */
  StoredProfiles(
      Map<String, String> digests, Set<String> held, Function<List<String>, List<Profile>> fetch) {
    this.digests = digests;
    this.held = held;
    this.fetch = fetch;
  }

  @Override
  public @Nullable Profile get(Object symbol) {
    if (digests.containsKey(symbol) && !read.containsKey(symbol)) {
      load(
          Stream.concat(
              Stream.of((String) symbol), read.isEmpty() ? held.stream() : Stream.empty()));
    }
    return read.get(symbol);
  }

  @Override
  public Set<Map.Entry<String, Profile>> entrySet() {
    load(digests.keySet().stream());
    return Collections.unmodifiableMap(read).entrySet();
  }

  private void load(Stream<String> symbols) {
    List<String> wanted =
        symbols
            .filter(symbol -> !read.containsKey(symbol))
            .map(digests::get)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    fetch.apply(wanted).forEach(profile -> read.put(profile.symbol(), profile));
  }
}
