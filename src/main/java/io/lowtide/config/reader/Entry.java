package io.lowtide.config.reader;

import io.lowtide.config.UserText;
import io.lowtide.engine.BadInputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * A value as it was written, and where. Every scalar stays text until its key's type is known, so
 * YAML cannot turn {@code 09:30} into 570, {@code 0700} into 448 or {@code NO} into false.
 *
 * @param where a file and line, or the name of a variable
 * @param isList it was written as a list, though that may have no items
 */
record Entry(
    String where,
    @Nullable String text,
    Map<String, Entry> keys,
    List<Entry> items,
    boolean isList) {
  private static final int MAX_DEPTH = 16;

  static Entry empty(String where) {
    return new Entry(where, null, new LinkedHashMap<>(), new ArrayList<>(), false);
  }

  static Entry scalar(String where, String text) {
    return new Entry(where, text, new LinkedHashMap<>(), new ArrayList<>(), false);
  }

  /** Parses YAML; {@code place} names a line, counted from 1. */
  static Entry parse(String yaml, IntFunction<String> place) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);

    options.setMergeOnCompose(true);
    try {
      Node root = new Yaml(options).compose(new StringReader(yaml));
      return root == null ? empty(place.apply(1)) : of(root, root, place, 0, new int[1]);
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
      // What the parser takes for an alias, a tag or an escape may be a password.
      String problem =
          String.valueOf(e.getProblem())
              .replaceFirst(
                  "(?s)(undefined alias|undefined tag handle|tag is not allowed|escape (character|sequence)).*",
                  "$1; put a value with * ! or \\\\ in single quotes");
      throw new BadInputException(
          place.apply(line) + ": not valid YAML: " + UserText.printable(problem));
    } catch (YAMLException e) {
      throw new BadInputException(place.apply(1) + ": not valid YAML: " + e.getMessage());
    }
  }

  private static Entry of(Node node, Node key, IntFunction<String> place, int depth, int[] seen) {
    Entry entry = empty(place.apply(key.getStartMark().getLine() + 1));
    if (depth > MAX_DEPTH || ++seen[0] > 500_000) {
      throw entry.error("an alias refers to itself, or expands too far");
    }
    if (node instanceof ScalarNode scalar) {
      boolean nothing = scalar.isPlain() && Set.of("", "~", "null").contains(scalar.getValue());
      return nothing ? entry : scalar(entry.where, scalar.getValue().strip());
    }
    if (node instanceof SequenceNode sequence) {
      sequence.getValue().forEach(item -> entry.items.add(of(item, item, place, depth + 1, seen)));
      return new Entry(entry.where, null, entry.keys, entry.items, true);
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple pair : mapping.getValue()) {
        Entry value = of(pair.getValueNode(), pair.getKeyNode(), place, depth + 1, seen);
        if (!(pair.getKeyNode() instanceof ScalarNode name)) {
          throw value.error("a key must be plain text");
        }
        if (entry.keys.put(name.getValue(), value) != null) {
          throw value.error("the key " + name.getValue() + " is given twice");
        }
      }
    }
    return entry;
  }

  Map<String, Entry> requireKeys(String path) {
    if (text != null || !items.isEmpty()) {
      throw error(
          (path.isEmpty() ? "the configuration" : path) + " must hold keys, written as key: value");
    }
    return keys;
  }

  /** With {@code ssl: {protocol: x}} as the key {@code ssl.protocol}. */
  Map<String, Entry> dottedKeys(String path) {
    Map<String, Entry> dotted = new LinkedHashMap<>();
    for (Map.Entry<String, Entry> key : requireKeys(path).entrySet()) {
      if (key.getValue().keys.isEmpty()) {
        dotted.put(key.getKey(), key.getValue());
      } else {
        key.getValue()
            .dottedKeys(path)
            .forEach((below, value) -> dotted.put(key.getKey() + "." + below, value));
      }
    }
    return dotted;
  }

  /** Text is a list too, with commas or semicolons between its items. */
  List<Entry> requireList(String path) {
    if (!keys.isEmpty()) {
      throw error(path + " must be a list");
    }
    return text == null
        ? items
        : Stream.of(text.split("[,;]", -1))
            .filter(item -> !item.isBlank())
            .map(item -> scalar(where, item.strip()))
            .toList();
  }

  /** The entry, at any depth, whose key a message names first; this one if it names none. */
  Entry namedIn(String message) {
    Entry named = this;
    int first = Integer.MAX_VALUE;
    List<Map.Entry<String, Entry>> below = new ArrayList<>(keys.entrySet());
    keys.values().forEach(inner -> below.addAll(inner.keys.entrySet()));
    for (Map.Entry<String, Entry> key : below) {
      Matcher word = Pattern.compile("\\b" + Pattern.quote(key.getKey()) + "\\b").matcher(message);
      if (word.find() && word.start() < first) {
        first = word.start();
        named = key.getValue().namedIn(message);
      }
    }
    return named;
  }

  boolean isEmpty() {
    return text == null && keys.isEmpty() && items.isEmpty();
  }

  BadInputException error(String cause) {
    return new BadInputException(where + ": " + UserText.printable(cause));
  }
}
