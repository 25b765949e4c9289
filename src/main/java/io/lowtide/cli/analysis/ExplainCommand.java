package io.lowtide.cli.analysis;

import io.lowtide.analysis.explain.Explanation;
import io.lowtide.analysis.explain.Subject;
import io.lowtide.cli.options.DataOptions;
import io.lowtide.config.AskedTime;
import io.lowtide.engine.BadInputException;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.ExplanationJson;
import java.time.ZoneId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Say why a figure moved between two times.")
public final class ExplainCommand implements Runnable {
  @Mixin DataOptions data = new DataOptions();

  @Option(
      names = "--portfolio",
      required = true,
      paramLabel = "NAME",
      description = "A book, or a parent of books.")
  String portfolio = "";

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "An ISO 8601 time or date, as for report --at.")
  String from = "";

  @Option(names = "--to", required = true, paramLabel = "TIME", description = "A later one.")
  String to = "";

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description = "Any that a limit on a portfolio can bound. Default: oamlr.")
  String measure = Measure.OAMLR.field();

  @Mixin AnalysisOutput output = new AnalysisOutput();

  @Override
  public void run() {
    Settings settings = data.config().settings();
    ZoneId zone = settings.session().timeZone();
    long start = AskedTime.parse("--from", from, zone);
    long end = AskedTime.parse("--to", to, zone);
    if (start > end) {
      throw new BadInputException("--from must not be after --to");
    }
    Subject subject = Subject.of(portfolio, measure, settings);
    Explanation explanation = Explanation.of(subject, data.open(), start, end, settings);
    output.print(
        "Why " + subject.figure().label() + " of " + portfolio + " moved",
        new ExplainView(explanation, start, end, settings)::show,
        ExplanationJson.of(explanation, start, end, settings.currency()));
  }
}
