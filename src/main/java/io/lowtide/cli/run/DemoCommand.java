package io.lowtide.cli.run;

import io.lowtide.analysis.DataSet;
import io.lowtide.cli.load.Loader;
import io.lowtide.cli.load.SimulatedFeed;
import io.lowtide.cli.options.DataOptions;
import io.lowtide.config.Config;
import io.lowtide.config.Scope;
import io.lowtide.kafka.Cluster;
import io.lowtide.pages.Figures;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.simulation.DemoMarket;
import io.lowtide.web.view.ScopedView;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Watch the engine on an embedded broker, fed by a simulated market with a liquidity squeeze, or by a data set.")
public final class DemoCommand implements Runnable {
  @Mixin DataOptions files = new DataOptions();
  @Mixin HttpOptions http = new HttpOptions();

  @Option(
      names = "--kafka-port",
      description = "The embedded broker's, on loopback. Default: any that is free.",
      converter = HttpOptions.Port.class)
  int kafkaPort;

  @Option(names = "--speed", paramLabel = "N", description = "N times real time. Default: 60.")
  double speed = SimulatedFeed.USUAL_SPEED;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keep the demo here, and carry on from what is there. Default: keep nothing.")
  @Nullable Path dataDir;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    Loader.checkSpeed(speed);
    Config config = files.isGiven() ? files.config() : DemoMarket.configure(files.config());
    DataSet data =
        files.isGiven() ? files.open() : new DemoMarket(config.settings(), SimulatedFeed.DAYS);
    try (Lifetime lifetime = Lifetime.untilSignalled()) {
      Instance instance =
          new Instance(
              http,
              config,
              lifetime,
              (files.isGiven() ? "Replay" : "Simulated market")
                  + " at "
                  + Figures.fixed(speed, 0)
                  + "×");
      DataDirectory directory = lifetime.own(DataDirectory.open(dataDir));
      Cluster cluster = instance.embed(config, directory, kafkaPort);
      LiveTable table =
          new LiveTable(
              (files.isGiven() ? "Lowtide demo on your data" : "Lowtide demo on a SIMULATED market")
                  + ", at "
                  + Figures.fixed(speed, 0)
                  + " times real time",
              "Dashboard "
                  + instance.address()
                  + "  Kafka "
                  + cluster.bootstrapServers()
                  + "  Ctrl-C stops it",
              config.settings().session().timeZone(),
              spec.commandLine().getOut());
      instance.start(cluster, directory, table::hear);
      if (!lifetime.awaitUntil(instance::hasStarted)) {
        return;
      }
      Loader loader =
          lifetime.own(
              new Loader(
                  data,
                  cluster,
                  files.isGiven() ? files.loadName() : SimulatedFeed.NAME,
                  speed,
                  input -> {}));
      loader.resumeAfter(instance.view().heartbeats().marketTime());
      lifetime.background("lowtide-demo-feed", loader::run);
      while (lifetime.goesOnAfter(Duration.ofMillis(250))) {
        table.show(JsonRecords.record(new ScopedView(instance.view(), Scope.ALL).report(null, 3)));
      }
    }
  }
}
