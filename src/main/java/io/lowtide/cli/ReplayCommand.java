package io.lowtide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.analysis.Replay;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitStatus;
import io.lowtide.market.Settings;
import io.lowtide.records.JsonRecords;
import io.lowtide.records.LimitJson;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.ZoneOffset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Print the limit events that a data set gives, with no broker.")
final class ReplayCommand implements Runnable {
  enum Format {
    TABLE,
    JSON
  }

  @Mixin DataOptions data = new DataOptions();

  @Option(names = "--format", description = "table (the default), or json: one record a line.")
  Format format = Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    Settings settings = data.config().settings();
    PrintWriter out = spec.commandLine().getOut();
    if (format == Format.JSON) {
      Replay.run(
          data.open(),
          settings,
          event -> out.println(new String(JsonRecords.record(LimitJson.event(event)), UTF_8)));
      return;
    }
    ZoneId zone = settings.session().timeZone();
    TextTable table =
        new TextTable(
            "Time (" + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) + ")",
            "Limit",
            "From",
            "To",
            "Cause",
            ">Value",
            ">Threshold",
            ">Used",
            "Largest",
            "Flags");
    Replay.run(data.open(), settings, event -> addRow(table, event, zone));
    table.print(out);
  }

  private static void addRow(TextTable table, LimitEvent event, ZoneId zone) {
    LimitStatus status = event.status();
    table.add(
        Figures.time(event.time(), zone),
        status.limit().id(),
        event.previous() == null ? "-" : event.previous().name(),
        status.state().name(),
        event.cause().name(),
        Figures.amount(status.value()),
        Figures.amount(status.threshold()),
        Figures.percent(status.utilisation(), 1),
        event.topContributors().isEmpty() ? "-" : event.topContributors().get(0).risk().symbol(),
        Figures.flags(event.flags()));
  }
}
