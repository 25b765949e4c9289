package io.lowtide.cli;

import io.lowtide.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The packaged jar as a process of its own, run from a folder outside the checkout. */
public final class JarProcess extends Program {
  private static final String JAR = Path.of("target", "lowtide.jar").toAbsolutePath().toString();

  public JarProcess(Path folder, Map<String, String> environment, Object... args) {
    super(folder, environment, java(List.of("-jar", JAR), args));
  }

  /** A broker alone, with its topics in the folder. It prints a line once it listens. */
  public static Program broker(Path folder, int port) {
    return new Program(
        folder, Map.of(), java(List.of("-cp", JAR, "io.lowtide.bench.streaming.BrokerMain"), port));
  }

  public static List<String> java(List<String> entry, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-XX:TieredStopAtLevel=1"));
    command.addAll(entry);
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    return command;
  }
}
