package io.lowtide.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Too long for every build, so {@code mvn verify -Pdrill} runs it. See docs/guarantees.md. */
class ThreeBrokersDrill {
  private enum Kind {
    KILL_BROKER(3),
    PAUSE_BROKER(3),
    ROLLING_RESTART(1),
    CUT(1),
    SLOW_LINE(1),
    KILL_ENGINE(1);

    final int times;

    Kind(int times) {
      this.times = times;
    }
  }

  private static final List<Kind> KINDS =
      Optional.ofNullable(System.getProperty("kinds"))
          .map(names -> Stream.of(names.split(",")).map(Kind::valueOf).toList())
          .orElse(
              Stream.of(Kind.values())
                  .flatMap(kind -> Collections.nCopies(kind.times, kind).stream())
                  .toList());
  private static final String VERSION = System.getProperty("brokers.version");
  private static final long SEED = Long.getLong("seed", 1);

  /** Longer than a request may take, and than a member's session. */
  private static final Duration CUT_FOR = Duration.ofSeconds(15);

  private final Random random = new Random(SEED);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void nothingIsLostOrRepeatedWhateverHappensToOneOfThreeBrokersOrToTheWayThere()
      throws IOException {
    System.out.printf(
        "Kafka %s, seed %d; the logs of a failed run are kept in %s%n", VERSION, SEED, folder);
    try (ThreeBrokers brokers = new ThreeBrokers(VERSION, folder);
        Drill drill = new Drill(Fleet.on(brokers, 2, folder), SEED, folder)) {
      drill.awaitFresh();
      int turn = 0;
      for (Kind kind : KINDS) {
        switch (kind) {
          case KILL_BROKER -> kill(brokers.nodes.get(turn++ % 3), brokers, drill);
          case PAUSE_BROKER -> pause(brokers.nodes.get(turn++ % 3), brokers, drill);
          case ROLLING_RESTART -> brokers.nodes.forEach(node -> restart(node, brokers, drill));
          case CUT -> cutOff(brokers, drill);
          case SLOW_LINE -> slowDown(brokers, drill);
          case KILL_ENGINE -> killEngines(drill);
        }
        drill.auditor.assertNothingRepeated();
      }
      drill.audit();
      drill.compare("paused broker", "killed broker");
    }
  }

  private void kill(ThreeBrokers.Node node, ThreeBrokers brokers, Drill drill) {
    drill.recoverFrom("killed broker", node.process::kill);
    node.start();
    settle(brokers, drill);
  }

  /** It stays paused until the figures are fresh without it. */
  private void pause(ThreeBrokers.Node node, ThreeBrokers brokers, Drill drill) {
    drill.recoverFrom("paused broker", () -> node.process.signal("STOP"));
    node.process.signal("CONT");
    settle(brokers, drill);
  }

  private void restart(ThreeBrokers.Node node, ThreeBrokers brokers, Drill drill) {
    drill.recoverFrom("stopped broker", node.process::stop);
    node.start();
    settle(brokers, drill);
  }

  private void cutOff(ThreeBrokers brokers, Drill drill) {
    // The other engine takes over, and then the first one's last requests arrive.
    List<Relay> toAll = brokers.nodes.stream().map(node -> node.relays.get(0)).toList();
    drill.recoverFrom("engine cut from all brokers", () -> toAll.forEach(Relay::cut));
    Script.sleep(Duration.ofSeconds(3));
    toAll.forEach(Relay::mend);
    settle(brokers, drill);

    // The broker stays a leader, so its partitions wait.
    Relay toOne = brokers.nodes.get(random.nextInt(3)).relays.get(1);
    toOne.cut();
    Script.sleep(CUT_FOR);
    drill.recoverFrom("end of a cut from one broker", toOne::mend);
  }

  /** The group must form anew with every request slow, which timeouts too short would prevent. */
  private void slowDown(ThreeBrokers brokers, Drill drill) {
    List<Relay> all = brokers.nodes.stream().flatMap(node -> node.relays.stream()).toList();
    all.forEach(relay -> relay.slow(Duration.ofMillis(100)));
    drill.fleet.running().get(1).stop();
    Fleet.Seat left = drill.fleet.running().get(0);
    drill.fleet.awaitThat(
        "the other engine works on every task",
        () -> {
          assertThat(left.tasks("standby")).isZero();
          assertThat(left.get("/health/ready").statusCode()).isEqualTo(200);
        });
    // Each commit then takes seconds, so it falls behind until the line is mended.
    drill.recoverFrom("end of a slow line", () -> all.forEach(Relay::mend));
    drill.fleet.vacant().get(0).start();
    drill.fleet.awaitReady();
  }

  private void killEngines(Drill drill) {
    Fleet fleet = drill.fleet;
    drill.recoverFrom(
        "killed engine", () -> Fault.KILL_AND_RESTART.strike(fleet, fleet.running().get(0)));
    drill.recoverFrom(
        "wiped engine", () -> Fault.KILL_AND_WIPE.strike(fleet, fleet.running().get(1)));
  }

  private void settle(ThreeBrokers brokers, Drill drill) {
    brokers.awaitWhole();
    drill.awaitFresh();
    Script.sleep(Duration.ofMillis(random.nextInt(1000)));
  }
}
