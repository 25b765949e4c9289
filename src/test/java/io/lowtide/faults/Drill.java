package io.lowtide.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.cli.Cli;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A fleet under load, with an auditor watching. */
final class Drill implements AutoCloseable {
  /** The load and the auditor soon give up on a silent broker, so that the wait is the engines'. */
  static final int OWN_REQUEST_MILLIS = 3_000;

  final Fleet fleet;
  final Auditor auditor = new Auditor();
  private final OutputFollower follower;

  private final Load load;
  private final Map<String, List<Double>> recoveries = new TreeMap<>();

  Drill(Fleet fleet, long seed, Path folder) {
    this.fleet = fleet;
    fleet.awaitReady();
    follower = new OutputFollower(fleet.bootstrapServers(), auditor);
    load = new Load(fleet.bootstrapServers(), seed, folder.resolve("sent"));
    // No breach is raised on half a history, so none is planted until all of it is there.
    fleet.awaitThat("the history has arrived", () -> auditor.assertHasBeenOk("by-fill"));
    load.start();
  }

  /** Does the harm, and notes the time from its start to figures that are newer than its end. */
  void recoverFrom(String name, Runnable harm) {
    long start = System.nanoTime();
    harm.run();
    awaitFresh();
    double seconds = Math.round((System.nanoTime() - start) / 1e8) / 10.0;
    recoveries.computeIfAbsent(name, unused -> new ArrayList<>()).add(seconds);
    System.out.println(name + ": fresh figures after " + seconds + " s");
  }

  /** After a moment, since what is sent with a signal may still be handled by its victim. */
  void awaitFresh() {
    Script.sleep(Duration.ofMillis(200));
    Load.Mark mark = load.mark();
    fleet.awaitThat("figures are fresh", () -> auditor.assertFresherThan(mark));
  }

  /** Ends the load, and holds the topics and every engine's answers to {@code report}. */
  void audit() {
    load.finish();
    JsonNode report = Cli.run("report", load.files, "--format", "json").json();
    fleet.awaitThat(
        "the outputs are complete", () -> auditor.assertComplete(load.script, load.bad, report));
    for (Fleet.Seat seat : fleet.running()) {
      fleet.awaitThat(
          seat.folder + " serves the report",
          () ->
              assertThat(Json.differences(report, Json.parse(seat.get("/api/v1/risk").body())))
                  .isEmpty());
    }
    System.out.printf(
        "Audited %d records, %d rejects, %d limit events and %d planted breaches%n",
        load.acknowledged.get(),
        load.bad.size(),
        auditor.events(),
        load.script.breaches.values().stream().mapToInt(count -> count).sum());
    recoveries.forEach((name, seconds) -> System.out.println(name + ", in seconds: " + seconds));
  }

  /** Prints the ratio of the times that two kinds of fault took, if both were drilled. */
  void compare(String name, String baseline) {
    if (recoveries.containsKey(name) && recoveries.containsKey(baseline)) {
      System.out.printf(
          "%s to %s: %.2f on average, and %.2f for the slowest of each%n",
          name,
          baseline,
          timesOf(name).getAverage() / timesOf(baseline).getAverage(),
          timesOf(name).getMax() / timesOf(baseline).getMax());
    }
  }

  private DoubleSummaryStatistics timesOf(String name) {
    return recoveries.get(name).stream().mapToDouble(seconds -> seconds).summaryStatistics();
  }

  @Override
  public void close() {
    load.close();
    follower.close();
    fleet.close();
  }
}
