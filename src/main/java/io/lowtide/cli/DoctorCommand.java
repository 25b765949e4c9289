package io.lowtide.cli;

import io.lowtide.config.Config;
import io.lowtide.config.reader.ConfigLoader;
import io.lowtide.kafka.Cluster;
import io.lowtide.kafka.TopicPlan;
import io.lowtide.kafka.checks.Doctor;
import io.lowtide.kafka.checks.Finding;
import io.lowtide.kafka.checks.TopicCommands;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Check a cluster, its topics and the engine's rights. Exit 1 if any has a fault.")
final class DoctorCommand implements Callable<Integer> {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOSTS",
      description = "Default: 127.0.0.1:9092.")
  String bootstrapServers = "127.0.0.1:9092";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The engine's YAML file of settings.")
  @Nullable Path configFile;

  @Option(
      names = "--print-topics",
      description = "Only print the commands that create every topic, for an administrator.")
  boolean printTopics;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public Integer call() {
    Config config = ConfigLoader.load(configFile, System.getenv());
    Cluster cluster = new Cluster(bootstrapServers, config);
    PrintWriter out = spec.commandLine().getOut();
    if (printTopics) {
      TopicCommands commands = new TopicCommands(bootstrapServers);
      TopicPlan.all(cluster)
          .forEach(plan -> out.println(commands.create(plan.toNewTopic(config, false))));
      return 0;
    }
    List<Finding> findings = Doctor.examine(cluster);
    int faults = 0;
    int warnings = 0;
    for (Finding finding : findings) {
      if (finding.severity() == Finding.Severity.NOT_CHECKED) {
        out.println("UNKNOWN  " + finding.problem() + ".");
        out.println("         To check it: " + finding.mend());
        continue;
      }
      boolean fault = finding.stopsTheEngine(config.topics().acceptDataLoss());
      faults += fault ? 1 : 0;
      warnings += fault ? 0 : 1;
      out.println((fault ? "FAULT    " : "WARNING  ") + finding.problem() + ".");
      out.println("         To mend it: " + finding.mend());
    }
    out.println("Faults: " + faults + ". Warnings: " + warnings + ".");
    return faults == 0 ? 0 : 1;
  }
}
