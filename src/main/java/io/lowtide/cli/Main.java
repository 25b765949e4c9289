package io.lowtide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.cli.analysis.BacktestCommand;
import io.lowtide.cli.analysis.ExplainCommand;
import io.lowtide.cli.analysis.OptimizeCommand;
import io.lowtide.cli.analysis.StatsCommand;
import io.lowtide.cli.load.LoadCommand;
import io.lowtide.cli.report.CheckCommand;
import io.lowtide.cli.report.ReplayCommand;
import io.lowtide.cli.report.ReportCommand;
import io.lowtide.cli.run.DemoCommand;
import io.lowtide.cli.run.RunCommand;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.OperatingException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code lowtide} command. Exit 0 is success, 2 is bad input or usage, 1 anything else. */
@Command(
    name = "lowtide",
    description = "Real-time liquidity risk on Kafka Streams.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main {
  private static final Map<String, Supplier<Object>> COMMANDS = new LinkedHashMap<>();

  static {
    COMMANDS.put("demo", DemoCommand::new);
    COMMANDS.put("run", RunCommand::new);
    COMMANDS.put("load", LoadCommand::new);
    COMMANDS.put("report", ReportCommand::new);
    COMMANDS.put("replay", ReplayCommand::new);
    COMMANDS.put("explain", ExplainCommand::new);
    COMMANDS.put("stats", StatsCommand::new);
    COMMANDS.put("backtest", BacktestCommand::new);
    COMMANDS.put("optimize", OptimizeCommand::new);
    COMMANDS.put("bench", BenchCommand::new);
    COMMANDS.put("check", CheckCommand::new);
    COMMANDS.put("doctor", DoctorCommand::new);
  }

  private Main() {}

  public static void main(String[] args) {
    Logging.skipUnsafeWarning();
    PrintWriter out = new PrintWriter(System.out, false, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    try {
      System.exit(run(args, out, err));
    } catch (OutOfMemoryError full) {
      say("out of memory; give Java more with JAVA_OPTS=-Xmx, or read less at once", err);
      System.exit(1);
    }
  }

  static int run(String[] args, PrintWriter out, PrintWriter err) {
    try {
      Logging.checkVariables();
    } catch (BadInputException invalid) {
      return explain(invalid, err);
    }
    CommandLine line = new CommandLine(new Main());
    // Reading a command's annotations takes time, so only the one asked for is read.
    String named = args.length > 0 && COMMANDS.containsKey(args[0]) ? args[0] : null;
    COMMANDS.forEach(
        (name, command) -> {
          if (named == null || name.equals(named)) {
            line.addSubcommand(name, command.get());
          }
        });
    int status =
        line.setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err))
            .execute(args);
    out.flush();
    return status;
  }

  private static int explain(Exception failure, PrintWriter err) {
    if (failure instanceof BadInputException || failure instanceof OperatingException) {
      say(String.valueOf(failure.getMessage()), err);
      return failure instanceof BadInputException ? 2 : 1;
    }
    if (Logging.isJson()) {
      LoggerFactory.getLogger(Main.class).error("Failed unexpectedly", failure);
    } else {
      failure.printStackTrace(err);
    }
    return 1;
  }

  private static void say(String why, PrintWriter err) {
    if (Logging.isJson()) {
      LoggerFactory.getLogger(Main.class).error("{}", why);
    } else {
      err.println("lowtide: " + why);
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"lowtide " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
