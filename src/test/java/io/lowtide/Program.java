package io.lowtide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Any command as a process, with what it prints kept in its working folder. */
public class Program implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;

  public Program(Path folder, Map<String, String> environment, List<String> command) {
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

  /** Standard output, once it has succeeded. */
  public String output() {
    assertThat(exitStatus()).as(() -> read(out) + err()).isZero();
    return read(out);
  }

  public String out() {
    return read(out);
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /**
   * @param name such as STOP or CONT
   */
  public void signal(String name) {
    List<String> kill = List.of("sh", "-c", "kill -" + name + " " + process.pid());
    new Program(out.getParent(), Map.of(), kill).output();
  }

  public String err() {
    return read(err);
  }

  public int exitStatus() {
    return process.onExit().orTimeout(60, TimeUnit.SECONDS).join().exitValue();
  }

  public void assertRunning() {
    assertThat(process.isAlive()).as(this::err).isTrue();
  }

  /** Sends SIGTERM, and gives the exit status. */
  public int stop() {
    process.destroy();
    return exitStatus();
  }

  /** Sends SIGKILL. */
  public void kill() {
    process.destroyForcibly();
    exitStatus();
  }

  @Override
  public void close() {
    kill();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
