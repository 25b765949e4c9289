package io.lowtide.cli.load;

import io.lowtide.cli.options.DataOptions;
import io.lowtide.cli.output.Terminal;
import io.lowtide.config.UserText;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.files.FileDataSet;
import io.lowtide.kafka.Cluster;
import io.lowtide.market.Session;
import io.lowtide.market.Settings;
import io.lowtide.pages.Figures;
import io.lowtide.records.input.LoadJson;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Publish files to the input topics: history first, then in time order.")
public final class LoadCommand implements Runnable {
  private static final int REPORT_EVERY = 10_000;

  @Mixin DataOptions data = new DataOptions();

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOSTS",
      description = "Default: 127.0.0.1:9092.")
  String bootstrapServers = "127.0.0.1:9092";

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "N times real time, with closed hours skipped. Default: as fast as it goes.")
  @Nullable Double speed;

  @Option(
      names = "--replace",
      description =
          "Take the position files as the whole of their books, and close any other holding in those.")
  boolean replace;

  @Option(
      names = "--name",
      description =
          "A load replaces an unfinished one of the same name. Default: made from the path.")
  @Nullable String name;

  @Option(
      names = "--simulated",
      description =
          "Send the demo's simulated market in place of files, from where it last stopped, at --speed or 60.")
  boolean simulated;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  private final Map<Kind, Long> sent = new EnumMap<>(Kind.class);
  private long total;

  @Override
  public void run() {
    Loader.checkSpeed(speed);
    if (name != null && !LoadJson.isName(name)) {
      throw new BadInputException("--name " + LoadJson.NAME_RULE);
    }
    if (!simulated) {
      sendFiles();
    } else if (data.isGiven() || replace || name != null) {
      throw new BadInputException("--simulated takes no files, no --replace and no --name");
    } else {
      double pace = speed == null ? SimulatedFeed.USUAL_SPEED : speed;
      SimulatedFeed.run(bootstrapServers, data.config(), pace, this::count);
    }
    sayWhatWasSent();
  }

  private void sendFiles() {
    Cluster cluster = new Cluster(bootstrapServers, data.config());
    FileDataSet files = data.open(cluster.config());
    if (speed == null) {
      files.dateUndatedPositionsNow();
    }
    if (replace && files.wholeBooks().isEmpty()) {
      throw new BadInputException("--replace needs a position file that names at least one book");
    }
    try (Loader loader =
        new Loader(files, cluster, name != null ? name : data.loadName(), speed, this::count)) {
      if (replace) {
        loader.replace(files.wholeBooks());
      }
      Settings settings = cluster.config().settings();
      Path beside = data.settingsBeside();
      boolean ownSettings = beside != null && !settings.equals(Settings.DEFAULTS);
      if (ownSettings && !settings.session().equals(Session.ALWAYS_OPEN)) {
        loader.giveHours(settings.session());
      }
      loader.run();
      if (loader.isHistoryCutShort() && speed == null) {
        spec.commandLine()
            .getErr()
            .println(
                "lowtide: limits are evaluated on the last "
                    + Figures.fixed(Loader.MOST_PLAYED_BARS, 0)
                    + " bars only; replay gives the events of the earlier ones");
      }
      if (ownSettings) {
        spec.commandLine()
            .getErr()
            .println(
                "lowtide: the engine gives this data set's figures if it was started with --config "
                    + UserText.printable(String.valueOf(beside)));
      }
    }
  }

  private void sayWhatWasSent() {
    showProgress("\033[K");
    String counts =
        sent.entrySet().stream()
            .map(kind -> Figures.fixed(kind.getValue(), 0) + " " + kind.getKey().label())
            .collect(Collectors.joining(", "));
    String closed = replace ? ", and closed any other holding of the same books" : "";
    spec.commandLine()
        .getOut()
        .println("Published " + (sent.isEmpty() ? "nothing" : counts) + closed + ".");
  }

  private void count(Input input) {
    if (input instanceof Input.OfWholeBook || input instanceof Input.OfExclusion) {
      return;
    }
    sent.merge(input.kind(), 1L, Long::sum);
    if (++total % REPORT_EVERY == 0 && input instanceof Input.OfTick of) {
      showProgress(
          Figures.fixed((double) total, 0)
              + " records, up to "
              + Figures.time(of.tick().time(), ZoneOffset.UTC)
              + " UTC");
    }
  }

  private void showProgress(String text) {
    if (Terminal.isInteractive()) {
      spec.commandLine().getErr().append('\r').append(text).flush();
    }
  }
}
