package io.lowtide.config.reader;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.InstanceCreator;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonObject;
import com.google.gson.JsonSerializer;
import io.lowtide.config.Config;
import io.lowtide.config.SessionKeys;
import io.lowtide.config.Spelling;
import io.lowtide.market.Session;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has Gson bind entries to the settings records. A record component is a key; its default comes
 * from the record's {@code DEFAULTS}, and its range from the record's constructor, which throws an
 * {@link IllegalArgumentException} that names the key.
 */
final class Binder {
  private static final JsonSerializer<Session> SESSION_TO_KEYS =
      (session, type, gson) -> gson.serialize(SessionKeys.of(session));
  private static final JsonDeserializer<Session> SESSION_FROM_KEYS =
      (json, type, gson) ->
          gson.<SessionKeys>deserialize(json, SessionKeys.class).over(Session.ALWAYS_OPEN);
  private static final Gson GSON =
      new GsonBuilder()
          .registerTypeAdapter(Session.class, SESSION_TO_KEYS)
          .registerTypeAdapter(Session.class, SESSION_FROM_KEYS)
          .registerTypeAdapter(Map.class, (InstanceCreator<?>) type -> new LinkedHashMap<>())
          .create();

  private Binder() {}

  static Config bind(Entry root) {
    return (Config) value(Config.class, root, "");
  }

  private static Object value(Type type, Entry entry, String path) {
    Class<?> raw = Keys.raw(type);
    if (raw.isRecord()) {
      return section(raw, byProperName(raw, entry, path), entry, path);
    }
    if (raw == Map.class) {
      Map<String, Object> map = new LinkedHashMap<>();
      Type element = Keys.element(type);
      (element == String.class || element == Double.class
              ? entry.dottedKeys(path)
              : entry.requireKeys(path))
          .forEach((key, inner) -> map.put(key, value(element, inner, Keys.join(path, key))));
      return map;
    }
    if (raw == List.class || raw == Set.class) {
      return entry.requireList(path).stream()
          .map(item -> value(Keys.element(type), item, path))
          .toList();
    }
    return Scalars.parse(raw, entry, path);
  }

  /** Each section is bound by itself, so that a value out of range can be traced to its line. */
  private static Object section(Class<?> type, Map<String, Entry> keys, Entry entry, String path) {
    Object defaults = Keys.defaults(type);
    JsonObject json =
        defaults == null ? new JsonObject() : GSON.toJsonTree(defaults).getAsJsonObject();
    for (RecordComponent component : Keys.components(type)) {
      String name = component.getName();
      Entry given = keys.getOrDefault(name, Entry.empty(entry.where()));
      boolean optional =
          defaults != null || component.getAnnotatedType().isAnnotationPresent(Nullable.class);
      boolean replacesList = given.isList() && json.has(name) && json.get(name).isJsonArray();
      if (Keys.standsAtTheTop(component.getType())) {
        json.add(name, GSON.toJsonTree(section(component.getType(), keys, entry, path)));
      } else if (!given.isEmpty() || !optional || replacesList) {
        json.add(
            name, GSON.toJsonTree(value(component.getGenericType(), given, Keys.join(path, name))));
      }
    }
    try {
      return GSON.fromJson(json, type);
    } catch (RuntimeException failure) {
      // Gson's own message lists the section's values, and so is never passed on.
      Throwable cause = failure instanceof IllegalArgumentException ? failure : failure.getCause();
      if (!(cause instanceof IllegalArgumentException)) {
        throw new IllegalStateException("could not bind " + type.getSimpleName(), cause);
      }
      String problem = String.valueOf(cause.getMessage());
      throw entry.namedIn(problem).error(problem.contains(path) ? problem : path + ": " + problem);
    }
  }

  private static Map<String, Entry> byProperName(Class<?> section, Entry entry, String path) {
    Set<String> known = Keys.of(section).keySet();
    Map<String, Entry> keys = new HashMap<>();
    for (Map.Entry<String, Entry> given : entry.requireKeys(path).entrySet()) {
      String key = Spelling.match(given.getKey(), known);
      if (key == null) {
        throw given
            .getValue()
            .error(
                "unknown key %s; the nearest known key is %s"
                    .formatted(
                        Keys.join(path, given.getKey()),
                        Keys.nearest(section, given.getKey(), path)));
      }
      if (keys.put(key, given.getValue()) != null) {
        throw given.getValue().error("the key " + Keys.join(path, key) + " is given twice");
      }
    }
    return keys;
  }
}
