package io.lowtide.cli.report;

import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Report;
import io.lowtide.cli.options.DataOptions;
import io.lowtide.cli.output.ResultLayout;
import io.lowtide.config.AskedTime;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.ReportCsv;
import io.lowtide.records.output.RiskJson;
import java.io.PrintWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Print the figures that a data set gives, with no broker.")
public final class ReportCommand implements Runnable {
  enum Format {
    TABLE,
    JSON,
    CSV,
    HTML
  }

  @Mixin DataOptions data = new DataOptions();

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description =
          "See only what was known at this ISO 8601 time or date; without an offset, in the"
              + " session's time zone.")
  @Nullable String at;

  @Option(names = "--format", description = "table (the default), json, csv or html.")
  Format format = Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    Settings settings = data.config().settings();
    long until =
        at == null ? Nanos.NEVER : AskedTime.parse("--at", at, settings.session().timeZone());
    DataSet files = data.open();
    Report report = Report.of(files, settings, until, Nanos.of(Instant.now()));
    UnmatchedLimits.notes(files.limits(), report.portfolios())
        .forEach(note -> spec.commandLine().getErr().println("Note: " + note));
    PrintWriter out = spec.commandLine().getOut();
    switch (format) {
      case TABLE -> ResultLayout.printText(out, new ReportView(report, settings)::show);
      case HTML ->
          ResultLayout.printPage(
              out, "Liquidity risk report", new ReportView(report, settings)::show);
      case JSON -> JsonRecords.print(out, RiskJson.report(report, settings.currency()));
      case CSV -> ReportCsv.print(report, settings.currency(), out);
    }
  }
}
