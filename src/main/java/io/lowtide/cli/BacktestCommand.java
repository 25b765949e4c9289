package io.lowtide.cli;

import io.lowtide.analysis.Backtest;
import io.lowtide.analysis.DataSet;
import io.lowtide.market.Settings;
import io.lowtide.records.AnalysisJson;
import io.lowtide.records.JsonRecords;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Test each measure's daily forecasts against the losses that followed.")
final class BacktestCommand implements Runnable {
  @Mixin DataOptions data = new DataOptions();

  @Option(
      names = "--portfolio",
      required = true,
      paramLabel = "NAME",
      description = "Its last quantities are held throughout.")
  String portfolio = "";

  @Option(names = "--format", description = "table (the default), json or html.")
  Sheet.Format format = Sheet.Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    Settings settings = data.config().settings();
    DataSet inputs = data.open();
    Backtest backtest =
        ProgressLine.during("Days", progress -> Backtest.of(inputs, settings, portfolio, progress));
    BacktestView view = new BacktestView(backtest, settings);
    PrintWriter out = spec.commandLine().getOut();
    switch (format) {
      case TABLE -> Sheet.printText(out, view::show);
      case JSON ->
          JsonRecords.print(
              out, AnalysisJson.backtest(backtest, settings.currency(), view.notes()));
      case HTML -> Sheet.printPage(out, "Backtest of " + portfolio, view::show);
    }
  }
}
