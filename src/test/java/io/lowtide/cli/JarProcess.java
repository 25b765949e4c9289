package io.lowtide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The packaged jar as a process of its own, run from a folder outside the checkout. */
public final class JarProcess implements AutoCloseable {
  private static final Path JAR = Path.of("target", "lowtide.jar").toAbsolutePath();

  private final Process process;
  private final Path out;
  private final Path err;

  public JarProcess(Path folder, Map<String, String> environment, Object... args) {
    this(List.of("-jar", JAR.toString()), folder, environment, args);
  }

  /** A broker alone, with its topics in the folder. It prints a line once it listens. */
  public static JarProcess broker(Path folder, int port) {
    return new JarProcess(
        List.of("-cp", JAR.toString(), "io.lowtide.bench.BrokerMain"), folder, Map.of(), port);
  }

  private JarProcess(
      List<String> entry, Path folder, Map<String, String> environment, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-XX:TieredStopAtLevel=1"));
    command.addAll(entry);
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    try {
      out = Files.createTempFile(folder, "out", ".txt");
      err = Files.createTempFile(folder, "err", ".txt");
      ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
      builder.environment().putAll(environment);
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public int exitStatus() {
    return process.onExit().orTimeout(60, TimeUnit.SECONDS).join().exitValue();
  }

  /** Sends SIGTERM, and gives the exit status. */
  public int stop() {
    process.destroy();
    return exitStatus();
  }

  /**
   * @param name such as STOP or CONT
   */
  public void signal(String name) {
    try {
      Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
      assertThat(kill.onExit().join().exitValue()).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly();
    exitStatus();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
