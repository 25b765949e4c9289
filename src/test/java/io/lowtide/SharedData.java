package io.lowtide;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real data and published values that lie beside the checkout and may not be copied into it. */
public final class SharedData {
  private SharedData() {}

  /** The file or folder; skips the calling test if it is not there. */
  public static Path path(String relative) {
    Path path = Path.of("..", "shared", relative).toAbsolutePath().normalize();
    assumeTrue(Files.exists(path), "needs ../shared/" + relative);
    return path;
  }
}
