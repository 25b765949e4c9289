package io.lowtide.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** What Linux reports under {@code /proc}. */
public final class LinuxProc {
  private LinuxProc() {}

  /** The first group of a pattern's first match in a file; empty on any other system. */
  public static Optional<String> find(String file, String regex) {
    try {
      String text = Files.readString(Path.of("/proc", file));
      return Pattern.compile(regex)
          .matcher(text)
          .results()
          .findFirst()
          .map(match -> match.group(1));
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  /** The same as a number; NaN on any other system. */
  public static double number(String file, String regex) {
    return find(file, regex).map(Double::parseDouble).orElse(Double.NaN);
  }

  /** Of all processors together, since the machine started. */
  static double idleSeconds() {
    return processorSeconds(4);
  }

  /** The same for the time that a virtual machine's host gave to others. */
  public static double stolenSeconds() {
    return processorSeconds(8);
  }

  private static double processorSeconds(int column) {
    return number("stat", "^cpu(?: +\\d+){" + (column - 1) + "} +(\\d+)") / 100;
  }
}
