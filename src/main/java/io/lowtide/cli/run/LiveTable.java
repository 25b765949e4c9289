package io.lowtide.cli.run;

import static io.lowtide.pages.Figures.amount;
import static io.lowtide.pages.Figures.fixed;
import static io.lowtide.pages.Figures.percent;
import static io.lowtide.web.view.JsonTrees.number;
import static io.lowtide.web.view.JsonTrees.parse;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.cli.output.LimitWords;
import io.lowtide.cli.output.Terminal;
import io.lowtide.cli.output.TextTable;
import io.lowtide.config.UserText;
import io.lowtide.pages.Figures;
import io.lowtide.records.output.Output;
import io.lowtide.web.view.JsonTrees;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The demo's figures and events: redrawn in place on a terminal, and appended to a pipe. */
public final class LiveTable {

  private static final int EVENTS_SHOWN = 6;
  private static final Duration PIPE_INTERVAL = Duration.ofSeconds(2);
  private static final Map<String, String> COLOURS =
      Map.of("BREACH", "1;31", "WARNING", "33", "UNKNOWN", "35", "OK", "32");
  private static final Pattern STATE = Pattern.compile("(?<= )(BREACH|WARNING|UNKNOWN|OK)\\b");

  private final String title;
  private final String subtitle;
  private final ZoneId zone;
  private final PrintWriter out;
  private final boolean interactive = Terminal.isInteractive();
  private final Deque<String> events = new ArrayDeque<>();
  private Instant printedAt = Instant.MIN;
  private List<String> printed = List.of();

  public LiveTable(String title, String subtitle, ZoneId zone, PrintWriter out) {
    this.title = title;
    this.subtitle = subtitle;
    this.zone = zone;
    this.out = out;
    out.append(interactive ? "\033[H\033[2J" : "").printf("%s%n%s%n", title, subtitle).flush();
  }

  public synchronized void hear(Output output, String key, byte @Nullable [] value) {
    if (output != Output.LIMIT_EVENTS || value == null) {
      return;
    }
    JsonNode event = parse(value);
    String line =
        UserText.printable(
            "%s  %s  %s at %s, cause %s, largest %s"
                .formatted(
                    time(event).substring("yyyy-mm-dd ".length()),
                    LimitWords.name(key, event.path("slice").textValue()),
                    event.path("state").asText(),
                    percent(number(event, "utilisation"), 1),
                    event.path("cause").asText(),
                    event.at("/topContributors/0/symbol").asText("-")));
    events.addLast(line);
    if (events.size() > EVENTS_SHOWN) {
      events.removeFirst();
    }
    if (!interactive) {
      out.println(line);
      out.flush();
    }
  }

  /**
   * @param report as {@code report} gives it in JSON
   */
  synchronized void show(byte[] report) {
    List<String> lines = figures(parse(report));
    if (interactive) {
      List<String> screen = new ArrayList<>(List.of(title, subtitle));
      screen.addAll(lines);
      screen.addAll(events);
      out.print("\033[H");
      screen.forEach(line -> out.print(coloured(line) + "\033[K\n"));
      out.print("\033[J");
    } else if (!lines.equals(printed) && Instant.now().minus(PIPE_INTERVAL).isAfter(printedAt)) {
      lines.forEach(out::println);
      printed = lines;
      printedAt = Instant.now();
    }
    out.flush();
  }

  private List<String> figures(JsonNode report) {
    if (report.path("portfolios").isEmpty()) {
      return List.of();
    }
    String newest =
        report
            .path("portfolios")
            .valueStream()
            .map(this::time)
            .max(String::compareTo)
            .orElseThrow();
    TextTable portfolios =
        new TextTable(
            newest, ">Gross", ">VaR", ">Hist. VaR", ">LVaR", ">Cost", ">OAMLR", ">Days", "");
    for (JsonNode risk : report.path("portfolios")) {
      portfolios.add(
          risk.path("portfolio").asText(),
          amount(number(risk, "grossExposure")),
          amount(number(risk, "var")),
          amount(number(risk, "historicalVar")),
          amount(number(risk, "lvar")),
          amount(number(risk, "transactionCost")),
          amount(number(risk, "oamlr")),
          fixed(number(risk, "maxLiquidationDays"), 1),
          Figures.flags(risk.path("flags").valueStream().map(JsonNode::asText).toList()));
    }
    TextTable limits = new TextTable("Limit", "Measure", ">Value", ">Threshold", ">Used", "State");
    for (JsonNode limit : report.path("limits")) {
      String measure = limit.path("measure").asText();
      limits.add(
          LimitWords.name(limit.path("limit").asText(), limit.path("slice").textValue()),
          measure,
          LimitWords.value(measure, number(limit, "value")),
          LimitWords.threshold(measure, limit.path("bound").asText(), number(limit, "threshold")),
          percent(number(limit, "utilisation"), 1),
          limit.path("state").asText());
    }
    return Stream.of(List.of(""), portfolios.lines(), List.of(""), limits.lines(), List.of(""))
        .flatMap(List::stream)
        .toList();
  }

  private static String coloured(String line) {
    return System.getenv("NO_COLOR") != null
        ? line
        : STATE
            .matcher(line)
            .replaceAll(state -> "\033[" + COLOURS.get(state.group()) + "m$0\033[0m");
  }

  private String time(JsonNode record) {
    return Figures.time(JsonTrees.time(record, "ts"), zone);
  }
}
