package io.lowtide.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.alerts.AlertKind;
import io.lowtide.alerts.AlertSettings;
import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.analysis.Replay;
import io.lowtide.cli.options.DataOptions;
import io.lowtide.cli.output.LimitWords;
import io.lowtide.cli.output.TableColumns;
import io.lowtide.limits.LimitEvent;
import io.lowtide.market.Settings;
import io.lowtide.pages.Figures;
import io.lowtide.records.output.AlertJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Print the limit events and liquidity alerts that a data set gives, with no broker.")
public final class ReplayCommand implements Runnable {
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
    AlertSettings rules = data.config().alerts();
    PrintWriter out = spec.commandLine().getOut();
    if (format == Format.JSON) {
      Replay.run(
          data.open(),
          settings,
          event -> print(out, LimitJson.event(event)),
          rules,
          alert -> print(out, AlertJson.alert(alert)));
      return;
    }
    ZoneId zone = settings.session().timeZone();
    String time = "Time (" + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) + ")";
    List<LimitEvent> events = new ArrayList<>();
    List<LiquidityAlert> alerts = new ArrayList<>();
    Replay.run(data.open(), settings, events::add, rules, alerts::add);
    eventColumns(time, zone).of(events).print(out);
    if (!alerts.isEmpty()) {
      out.println();
      alertColumns(time, zone).of(alerts).print(out);
    }
  }

  private static void print(PrintWriter out, JsonRecords.Body record) {
    out.println(new String(JsonRecords.record(record), UTF_8));
  }

  private static TableColumns<LimitEvent> eventColumns(String timeHeading, ZoneId zone) {
    return new TableColumns<LimitEvent>()
        .left(timeHeading, event -> Figures.time(event.time(), zone))
        .left("Limit", event -> LimitWords.name(event.status().limit()))
        .left("Portfolio", event -> event.status().limit().portfolio())
        .left("From", event -> Objects.toString(event.previous(), "-"))
        .left("To", event -> event.status().state().name())
        .left("Cause", event -> event.cause().name())
        .right("Value", event -> LimitWords.value(event.status()))
        .right("Threshold", event -> LimitWords.threshold(event.status()))
        .right("Used", event -> LimitWords.used(event.status()))
        .left(
            "Largest",
            event ->
                event.topContributors().isEmpty() ? "-" : event.topContributors().get(0).symbol())
        .left("Flags", event -> Figures.flags(event.flags()));
  }

  private static TableColumns<LiquidityAlert> alertColumns(String timeHeading, ZoneId zone) {
    return new TableColumns<LiquidityAlert>()
        .left(timeHeading, alert -> Figures.time(alert.time(), zone))
        .left("Symbol", LiquidityAlert::symbol)
        .left("Liquidity alert", alert -> alert.kind().name())
        .left("", alert -> alert.active() ? "starts" : "ends")
        .right("Value", alert -> withUnit(alert.kind(), alert.value()))
        .right("Usual", alert -> withUnit(alert.kind(), alert.usual()))
        .left("Held by", alert -> String.join(", ", alert.portfolios()));
  }

  private static String withUnit(AlertKind kind, double value) {
    return switch (kind) {
      case SPREAD_WIDE -> Figures.percent(value, 3);
      case VOLUME_DRY -> Figures.amount(value);
      case QUOTES_STOPPED, FEED_SILENT ->
          Double.isNaN(value) ? "-" : Figures.fixed(value, 0) + " min";
    };
  }
}
