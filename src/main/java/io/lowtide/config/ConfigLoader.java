package io.lowtide.config;

import io.lowtide.analysis.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the configuration: the defaults, then a file, then the environment. */
public final class ConfigLoader {
  private ConfigLoader() {}

  /**
   * Loads and checks every key.
   *
   * @throws BadInputException naming the file and line, or the variable
   */
  public static Config load(@Nullable Path file, Map<String, String> environment) {
    Entry root =
        file == null
            ? Entry.empty("the environment")
            : Entry.parse(read(file), line -> file + ":" + line);
    Environment.apply(environment, root);
    return Binder.bind(root);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read");
    }
  }
}
