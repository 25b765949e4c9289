package io.lowtide;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads JSON, and compares figures within a tolerance. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode parse(byte[] bytes) {
    return parse(new String(bytes, UTF_8));
  }

  /** Each place where {@code actual} lacks or differs from a field of {@code expected}. */
  public static List<String> differences(JsonNode expected, JsonNode actual, String... ignored) {
    List<String> found = new ArrayList<>();
    compare("", expected, actual, Set.of(ignored), found);
    return found;
  }

  private static void compare(
      String path, JsonNode expected, JsonNode actual, Set<String> ignored, List<String> found) {
    if (expected.isObject() && actual.isObject()) {
      for (Map.Entry<String, JsonNode> field : expected.properties()) {
        if (!ignored.contains(field.getKey())) {
          compare(
              path + "." + field.getKey(),
              field.getValue(),
              actual.path(field.getKey()),
              ignored,
              found);
        }
      }
    } else if (expected.isArray() && actual.isArray() && expected.size() == actual.size()) {
      for (int i = 0; i < expected.size(); i++) {
        compare(path + "[" + i + "]", expected.get(i), actual.get(i), ignored, found);
      }
    } else if (!agree(expected, actual)) {
      found.add(path + ": expected " + expected + " but got " + actual);
    }
  }

  private static boolean agree(JsonNode expected, JsonNode actual) {
    if (expected.isNumber() && actual.isNumber()) {
      return Math.abs(expected.asDouble() - actual.asDouble())
          <= 1e-6 * Math.abs(expected.asDouble());
    }
    return expected.equals(actual);
  }
}
