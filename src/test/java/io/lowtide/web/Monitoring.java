package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A real Prometheus and Alertmanager on loopback, with the files of docs/monitoring made quick. */
final class Monitoring implements AutoCloseable {
  static final Path FILES = Path.of("docs", "monitoring");

  final Client prometheus;
  final Client alertmanager;
  private final List<Process> processes = new ArrayList<>();
  private final Path folder;

  Monitoring(Path folder, String engine, String receiver) throws IOException {
    this.folder = folder;
    Path server = Programs.find("prometheus");
    Path manager = Programs.find("prometheus-alertmanager");
    String serverAddress = freeAddress();
    String managerAddress = freeAddress();
    copy("rules.yml", text -> text);
    copy(
        "prometheus.yml",
        text ->
            text.replace("15s", "500ms")
                .replace("localhost:9093", managerAddress)
                .replace("localhost:8080", engine.replace("http://", "")));
    copy(
        "alertmanager.yml",
        text -> text.replaceAll("\\d+s", "500ms").replace("http://localhost:9000", receiver));
    start(
        manager,
        "--config.file=alertmanager.yml",
        "--storage.path=alertmanager",
        "--cluster.listen-address=",
        "--web.listen-address=" + managerAddress);
    start(
        server,
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=prometheus",
        "--rules.alert.resend-delay=500ms",
        "--web.listen-address=" + serverAddress);
    prometheus = new Client("http://" + serverAddress);
    alertmanager = new Client("http://" + managerAddress);
  }

  /** Runs promtool, which must find nothing wrong. */
  static void check(String input, String... args) throws IOException, InterruptedException {
    Process promtool =
        new ProcessBuilder(
                Stream.concat(Stream.of(Programs.find("promtool").toString()), Stream.of(args))
                    .toList())
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = promtool.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String said = new String(promtool.getInputStream().readAllBytes(), UTF_8);
    assertThat(promtool.waitFor()).as(said).isZero();
  }

  private void copy(String name, UnaryOperator<String> change) throws IOException {
    Files.writeString(folder.resolve(name), change.apply(Files.readString(FILES.resolve(name))));
  }

  private void start(Path program, String... args) throws IOException {
    processes.add(
        new ProcessBuilder(Stream.concat(Stream.of(program.toString()), Stream.of(args)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(program.getFileName() + ".log").toFile())
            .start());
  }

  private static String freeAddress() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "127.0.0.1:" + free.getLocalPort();
    }
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
