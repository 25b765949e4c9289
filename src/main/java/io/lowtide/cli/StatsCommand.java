package io.lowtide.cli;

import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Statistics;
import io.lowtide.market.Settings;
import io.lowtide.records.AnalysisJson;
import io.lowtide.records.JsonRecords;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Describe each instrument's returns, and fit GARCH and GARCH-M to them.")
final class StatsCommand implements Runnable {
  @Mixin DataOptions data = new DataOptions();

  @Option(names = "--format", description = "table (the default), json or html.")
  Sheet.Format format = Sheet.Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    Settings settings = data.config().settings();
    DataSet inputs = data.open();
    Statistics statistics =
        ProgressLine.during("Fitting", progress -> Statistics.of(inputs, settings, progress));
    StatsView view = new StatsView(statistics, settings.model());
    PrintWriter out = spec.commandLine().getOut();
    switch (format) {
      case TABLE -> Sheet.printText(out, view::show);
      case JSON -> JsonRecords.print(out, AnalysisJson.statistics(statistics));
      case HTML -> Sheet.printPage(out, "Statistics of returns", view::show);
    }
  }
}
