package io.lowtide.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.engine.OperatingException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JVM of its own, so that each contender's warm-up, heap and processor time are its own. */
public final class ChildJvm implements AutoCloseable {
  public static final String PRODUCT = "io.lowtide.cli.Main";

  /** The JVM flags with which the launcher and the image run every command. */
  public static final List<String> COMMAND_FLAGS =
      List.of("-XX:InlineSmallCode=800", "-XX:MaxInlineLevel=8", "-XX:FreqInlineSize=200");

  private static final List<String> ENGINE_FLAGS =
      List.of(
          "-XX:G1HeapRegionSize=8m",
          "-XX:MaxTenuringThreshold=2",
          "-XX:-G1UseAdaptiveIHOP",
          "-XX:InitiatingHeapOccupancyPercent=60");

  /** Further flags that only Linux has. */
  public static final List<String> LINUX_FLAGS =
      System.getProperty("os.name").equals("Linux")
          ? List.of("-XX:+UseTransparentHugePages", "-Xlog:pagesize=off")
          : List.of();

  private final Process process;
  private final Path log;
  private final Thread killer;

  /**
   * @param folder its working directory, and where its output goes
   * @param options for the JVM
   */
  public ChildJvm(
      Path folder,
      List<String> options,
      Map<String, String> environment,
      String mainClass,
      Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", absoluteClassPath(), mainClass));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    try {
      log = Files.createTempFile(Files.createDirectories(folder), "output", ".txt");
      ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
      // Settings of Kafka's may be tried; the model's would change the right answer.
      builder
          .environment()
          .keySet()
          .removeIf(name -> name.startsWith("LOWTIDE_") && !name.startsWith("LOWTIDE_KAFKA_"));
      builder.environment().putAll(environment);
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    killer = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(killer);
  }

  public static List<String> heap(int mebibytes) {
    return List.of("-Xmx" + mebibytes + "m");
  }

  public static List<String> likeAnEngine(int mebibytes) {
    return Stream.of(heap(mebibytes), COMMAND_FLAGS, ENGINE_FLAGS, LINUX_FLAGS)
        .flatMap(List::stream)
        .toList();
  }

  private static String absoluteClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Waits for it to print a match, and gives the first group. */
  public String await(String regex) {
    Pattern pattern = Pattern.compile(regex);
    Waits.until(regex, () -> pattern.matcher(requireAlive().output()).find());
    return pattern.matcher(output()).results().findFirst().orElseThrow().group(1);
  }

  public ChildJvm requireAlive() {
    if (!process.isAlive()) {
      throw failure();
    }
    return this;
  }

  public void awaitSuccess() {
    if (process.onExit().join().exitValue() != 0) {
      throw failure();
    }
  }

  public double processorSeconds() {
    return process.info().totalCpuDuration().map(time -> time.toNanos() / 1e9).orElse(Double.NaN);
  }

  /** Its peak resident memory; NaN except on Linux. */
  public double peakResidentMiB() {
    return LinuxProc.number(process.pid() + "/status", "VmHWM:\\s*(\\d+)") / 1024;
  }

  /** What a full collection leaves of its heap, by the JDK's {@code jcmd}. */
  public double liveHeapMiB() {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    try {
      Process asked =
          new ProcessBuilder(jcmd, "" + process.pid(), "GC.class_histogram")
              .redirectErrorStream(true)
              .start();
      String histogram = new String(asked.getInputStream().readAllBytes(), UTF_8);
      Matcher total = Pattern.compile("(?m)^Total +\\d+ +(\\d+)").matcher(histogram);
      if (!total.find()) {
        throw new OperatingException("jcmd gave no size of the heap: " + histogram, null);
      }
      return Double.parseDouble(total.group(1)) / (1 << 20);
    } catch (IOException e) {
      throw new OperatingException("measuring the heap needs a JDK: " + e.getMessage(), e);
    }
  }

  private String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private OperatingException failure() {
    String output = output().strip();
    return new OperatingException(
        "a process of the benchmark ended: "
            + output.substring(Math.max(0, output.length() - 2000)),
        null);
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Stops it in order, so that it clears up after itself. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
    kill();
    Runtime.getRuntime().removeShutdownHook(killer);
  }
}
