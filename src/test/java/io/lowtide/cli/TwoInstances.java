package io.lowtide.cli;

import io.lowtide.cli.run.DataDirectory;
import io.lowtide.cli.run.HttpOptions;
import io.lowtide.cli.run.Instance;
import io.lowtide.cli.run.Lifetime;
import io.lowtide.config.Config;
import io.lowtide.kafka.Cluster;
import io.lowtide.web.Client;
import java.nio.file.Path;
import java.util.Map;

/** Two instances in this process, on the first one's broker. */
final class TwoInstances implements AutoCloseable {
  private final Path folder;
  private final Lifetime first = new Lifetime();
  private Lifetime second = new Lifetime();
  private Cluster cluster;

  TwoInstances(Path folder) {
    this.folder = folder;
  }

  Cluster cluster() {
    return cluster;
  }

  Client startFirst(Config config) {
    return start(first, "one", config);
  }

  /** Stops it first, if it is running. */
  Client startSecond(Config config) {
    second.close();
    second = new Lifetime();
    return start(second, "other", config);
  }

  private Client start(Lifetime lifetime, String name, Config config) {
    HttpOptions http = new HttpOptions();
    http.port = 0;
    Instance instance = new Instance(http, config, lifetime, null);
    DataDirectory data = lifetime.own(DataDirectory.open(folder.resolve(name)));
    if (cluster == null) {
      cluster = instance.embed(config, data, 0);
    }
    // A static member has its partitions back as soon as it has restarted.
    Config member = config.withKafka(Map.of("main.consumer.group.instance.id", name));
    instance.start(
        new Cluster(cluster.bootstrapServers(), member), data, (output, key, value) -> {});
    return new Client(instance.address());
  }

  @Override
  public void close() {
    second.close();
    first.close();
  }
}
