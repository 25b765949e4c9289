package io.lowtide.config;

import io.lowtide.market.Session;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes settings records from entries. A record component is a key; its default comes from the
 * record's {@code DEFAULTS}, and its range from the record's constructor, which throws an {@link
 * IllegalArgumentException} that names the key.
 */
final class Binder {
  private Binder() {}

  static Config bind(Entry root) {
    return (Config) value(Config.class, root, Config.DEFAULTS, "");
  }

  private static Object value(Type type, Entry entry, @Nullable Object usual, String path) {
    Class<?> raw = Keys.raw(type);
    try {
      if (raw == Session.class) {
        return ((SessionKeys) value(SessionKeys.class, entry, null, path))
            .over(Session.ALWAYS_OPEN);
      }
      if (raw.isRecord()) {
        return record(raw, keys(raw, entry, path), entry, usual, path);
      }
    } catch (IllegalArgumentException outOfRange) {
      String cause = String.valueOf(outOfRange.getMessage());
      throw blamed(entry, cause).error(cause.contains(path) ? cause : path + ": " + cause);
    }
    if (raw == Map.class) {
      Map<String, Object> map = new LinkedHashMap<>();
      fill(map, "", Keys.element(type), entry, path);
      return Collections.unmodifiableMap(map);
    }
    if (raw == List.class || raw == Set.class) {
      List<Object> list =
          items(entry, path).stream().map(i -> value(Keys.element(type), i, null, path)).toList();
      return raw == List.class ? list : Collections.unmodifiableSet(new LinkedHashSet<>(list));
    }
    return Scalars.parse(raw, entry, path);
  }

  /** The entry, at any depth, whose key the message names first. */
  private static Entry blamed(Entry entry, String message) {
    Entry blamed = entry;
    int first = Integer.MAX_VALUE;
    List<Map.Entry<String, Entry>> keys = new ArrayList<>(entry.keys().entrySet());
    entry.keys().values().forEach(inner -> keys.addAll(inner.keys().entrySet()));
    for (Map.Entry<String, Entry> key : keys) {
      Matcher named = Pattern.compile("\\b" + Pattern.quote(key.getKey()) + "\\b").matcher(message);
      if (named.find() && named.start() < first) {
        first = named.start();
        blamed = blamed(key.getValue(), message);
      }
    }
    return blamed;
  }

  private static List<Entry> items(Entry entry, String path) {
    if (!entry.keys().isEmpty()) {
      throw entry.error(path + " must be a list");
    }
    return entry.text() == null
        ? entry.items()
        : Stream.of(entry.text().split("[,;]", -1))
            .filter(item -> !item.isBlank())
            .map(item -> Entry.scalar(entry.where(), item.strip()))
            .toList();
  }

  /** In a map of text, {@code ssl: {protocol: x}} is the key {@code ssl.protocol}. */
  private static void fill(
      Map<String, Object> map, String prefix, Type type, Entry entry, String path) {
    requireKeys(entry, path);
    entry
        .keys()
        .forEach(
            (key, inner) -> {
              if (type == String.class && !inner.keys().isEmpty()) {
                fill(map, prefix + key + ".", type, inner, path);
              } else {
                map.put(prefix + key, value(type, inner, null, Keys.join(path, prefix + key)));
              }
            });
  }

  private static void requireKeys(Entry entry, String path) {
    if (entry.text() != null || !entry.items().isEmpty()) {
      throw entry.error(
          (path.isEmpty() ? "the configuration" : path) + " must hold keys, written as key: value");
    }
  }

  /** A section's entries by their proper names. */
  private static Map<String, Entry> keys(Class<?> section, Entry entry, String path) {
    requireKeys(entry, path);
    Map<String, String> known = new HashMap<>();
    Keys.of(section).keySet().forEach(key -> known.put(Keys.bare(key), key));
    Map<String, Entry> keys = new HashMap<>();
    entry
        .keys()
        .forEach(
            (written, inner) -> {
              String key = known.get(Keys.bare(written));
              if (key == null) {
                throw inner.error(
                    "unknown key %s; the nearest known key is %s"
                        .formatted(Keys.join(path, written), nearest(section, written, path)));
              }
              if (keys.put(key, inner) != null) {
                throw inner.error("the key " + Keys.join(path, key) + " is given twice");
              }
            });
    return keys;
  }

  /** The same key in another section, if there is one; else the closest spelling in this. */
  private static String nearest(Class<?> section, String written, String path) {
    return Keys.paths(Config.class, "").stream()
        .filter(key -> Keys.bare("." + key).endsWith("." + Keys.bare(written)))
        .findFirst()
        .orElseGet(() -> Spelling.nearest(Keys.join(path, written), Keys.paths(section, path)));
  }

  private static Object record(
      Class<?> type, Map<String, Entry> keys, Entry entry, @Nullable Object usual, String path) {
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] values = new Object[components.length];
    try {
      Object defaults = usual == null ? defaults(type) : usual;
      for (int i = 0; i < values.length; i++) {
        RecordComponent component = components[i];
        String key = Keys.join(path, component.getName());
        Object fallback = defaults == null ? null : component.getAccessor().invoke(defaults);
        Entry given = keys.get(component.getName());
        if (Keys.standsAtTheTop(component.getType())) {
          values[i] = record(component.getType(), keys, entry, fallback, path);
        } else if (given != null && !given.isEmpty()) {
          values[i] = value(component.getGenericType(), given, fallback, key);
        } else if (defaults != null
            || component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          values[i] = fallback;
        } else {
          values[i] = value(component.getGenericType(), Entry.empty(entry.where()), null, key);
        }
      }
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      return canonical.newInstance(values);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IllegalArgumentException outOfRange) {
        throw outOfRange;
      }
      throw new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable Object defaults(Class<?> type) throws IllegalAccessException {
    for (Field field : type.getFields()) {
      if (field.getName().equals("DEFAULTS")) {
        return field.get(null);
      }
    }
    return null;
  }
}
