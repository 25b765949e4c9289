package io.lowtide.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lowtide.Program;
import io.lowtide.cli.JarProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.ThrowingRunnable;

/** Engines and their broker, each a real process, with the means to harm them. */
final class Fleet implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(2);
  static final int SEATS = 3;

  /** One engine's place: its data directory, port and name in the group outlive its processes. */
  final class Seat {
    final Path folder;
    final int port = Ports.free();
    JarProcess process;

    Seat(String name) {
      folder = root.resolve(name);
      folder.toFile().mkdirs();
    }

    void start() {
      Map<String, String> all = new HashMap<>();
      // The audit comes after the last tick, and may take a while.
      all.put("LOWTIDE_MODEL_SILENT_AFTER", "10m");
      String servers = bootstrapServers();
      if (three == null) {
        // Shorter than a pause of the broker, so that commits time out.
        all.put("LOWTIDE_KAFKA_MAX_BLOCK_MS", "10000");
      } else {
        all.put("LOWTIDE_KAFKA_REPLICATION_FACTOR", "3");
        servers = three.bootstrapServersOf(seats.indexOf(this));
      }
      // Both kinds of membership are drilled, and an engine with several threads.
      if (folder.endsWith("engine-1")) {
        all.put("LOWTIDE_KAFKA_NUM_STREAM_THREADS", "2");
      } else {
        all.put("LOWTIDE_KAFKA_GROUP_INSTANCE_ID", folder.getFileName().toString());
      }
      process =
          embedded
              ? new JarProcess(
                  folder, all, "run", "--port", port, "--embedded", "--kafka-port", kafkaPort)
              : new JarProcess(folder, all, "run", "--port", port, "--bootstrap-servers", servers);
    }

    void kill() {
      take().close();
    }

    void stop() {
      // Until it serves HTTP, the JVM may not yet be listening for the signal.
      awaitThat("it is ready", () -> assertThat(get("/health/ready").statusCode()).isEqualTo(200));
      JarProcess stopping = take();
      assertThat(stopping.stop()).as(stopping.err()).isZero();
    }

    void wipe() {
      try {
        Utils.delete(folder.resolve("lowtide-data").toFile());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    HttpResponse<String> get(String route) {
      return send(request(route).build());
    }

    HttpResponse<String> post(String route, String json) {
      return send(
          request(route)
              .header("Content-Type", "application/json")
              .POST(HttpRequest.BodyPublishers.ofString(json))
              .build());
    }

    /** How many tasks it has in a role, by its metrics. */
    int tasks(String role) {
      Matcher found =
          Pattern.compile("lowtide_tasks\\{role=\"" + role + "\"} (\\d+)")
              .matcher(get("/metrics").body());
      return found.find() ? Integer.parseInt(found.group(1)) : 0;
    }

    private HttpRequest.Builder request(String route) {
      return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route))
          .timeout(Duration.ofSeconds(20));
    }

    private JarProcess take() {
      assertNoneHasDied();
      JarProcess taken = process;
      process = null;
      return taken;
    }
  }

  private final Path root;
  private final boolean embedded;
  private final int kafkaPort = Ports.free();
  private final HttpClient http = HttpClient.newHttpClient();
  private final List<Seat> seats = new CopyOnWriteArrayList<>();
  private Program broker;
  private ThreeBrokers three;

  private Fleet(Path root, boolean embedded) {
    this.root = root;
    this.embedded = embedded;
    for (int i = 0; i < (embedded ? 1 : SEATS); i++) {
      seats.add(new Seat("engine-" + i));
    }
  }

  /** A broker, and three seats of which so many are taken. */
  static Fleet of(int engines, Path root) {
    Fleet fleet = new Fleet(root, false);
    fleet.broker = JarProcess.broker(root, fleet.kafkaPort);
    await().atMost(PATIENCE).until(() -> fleet.broker.out().contains("Listening"));
    fleet.seats.subList(0, engines).forEach(Seat::start);
    return fleet;
  }

  static Fleet on(ThreeBrokers brokers, int engines, Path root) {
    Fleet fleet = new Fleet(root, false);
    fleet.three = brokers;
    brokers.awaitWhole();
    fleet.seats.subList(0, engines).forEach(Seat::start);
    return fleet;
  }

  /** One engine with its broker inside it. */
  static Fleet embedded(Path root) {
    Fleet fleet = new Fleet(root, true);
    fleet.seats.get(0).start();
    return fleet;
  }

  String bootstrapServers() {
    return three == null ? "127.0.0.1:" + kafkaPort : three.bootstrapServers();
  }

  List<Seat> running() {
    return seats.stream().filter(seat -> seat.process != null).toList();
  }

  List<Seat> vacant() {
    return seats.stream().filter(seat -> seat.process == null).toList();
  }

  void killAndRestartBroker() {
    broker.close();
    broker = JarProcess.broker(root, kafkaPort);
  }

  void pauseBroker() {
    await().atMost(PATIENCE).until(() -> broker.out().contains("Listening"));
    pause(broker);
  }

  /** For longer than a member's session lasts. */
  static void pause(Program process) {
    process.signal("STOP");
    Script.sleep(Duration.ofSeconds(14));
    process.signal("CONT");
  }

  void awaitReady() {
    awaitThat(
        "every engine is ready",
        () ->
            running()
                .forEach(
                    seat -> assertThat(seat.get("/health/ready").statusCode()).isEqualTo(200)));
  }

  /** Gives up at once if an engine ends by itself, since no fault here should make it. */
  void awaitThat(String what, ThrowingRunnable holds) {
    try {
      await(what)
          .atMost(PATIENCE)
          .pollInterval(Duration.ofMillis(200))
          .ignoreExceptionsInstanceOf(CompletionException.class)
          .failFast(this::assertNoneHasDied)
          .untilAsserted(holds);
    } catch (ConditionTimeoutException stall) {
      // Each then adds its threads' stacks to the logs that a failed run keeps.
      running().forEach(seat -> seat.process.signal("QUIT"));
      Script.sleep(Duration.ofSeconds(2));
      throw stall;
    }
  }

  private void assertNoneHasDied() {
    for (Seat seat : running()) {
      if (seat.process.isAlive()) {
        continue;
      }
      if (seat.process
          .err()
          .matches(
              "(?s)(.*\\R)?lowtide: cannot (reach Kafka|read the engine's state|write to)[^\\n]*\\R")) {
        // It was started while the broker was down, and is started again as a supervisor would.
        seat.start();
      } else {
        throw new IllegalStateException(seat.folder + " ended by itself:\n" + seat.process.err());
      }
    }
  }

  private HttpResponse<String> send(HttpRequest request) {
    return http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
  }

  @Override
  public void close() {
    running().forEach(seat -> seat.process.close());
    if (broker != null) {
      broker.close();
    }
  }
}
