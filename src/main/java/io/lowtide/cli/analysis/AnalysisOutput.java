package io.lowtide.cli.analysis;

import io.lowtide.cli.output.ResultLayout;
import io.lowtide.records.output.JsonRecords;
import java.io.PrintWriter;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code --format} option of {@code explain}, {@code stats}, {@code backtest} and {@code
 * optimize}.
 */
final class AnalysisOutput {
  enum Format {
    TABLE,
    JSON,
    HTML
  }

  @Option(names = "--format", description = "table (the default), json or html.")
  Format format = Format.TABLE;

  @SuppressWarnings("NullAway.Init")
  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  void print(String title, Consumer<ResultLayout> forPeople, JsonRecords.Body json) {
    PrintWriter out = spec.commandLine().getOut();
    switch (format) {
      case TABLE -> ResultLayout.printText(out, forPeople);
      case JSON -> JsonRecords.print(out, json);
      case HTML -> ResultLayout.printPage(out, title, forPeople);
    }
  }
}
