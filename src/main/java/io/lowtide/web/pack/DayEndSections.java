package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.history.Figures.Peak;
import io.lowtide.measures.Flag;
import io.lowtide.measures.Measure;
import io.lowtide.web.view.JsonTrees;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The figures, the limits and the doubts at the day's end. */
record DayEndSections(List<PortfolioDay> portfolios, ZoneId zone) {
  private static final List<Measure> COMPARED =
      List.of(Measure.OAMLR, Measure.HISTORICAL_VAR, Measure.UNWIND_LOSS, Measure.GROSS_EXPOSURE);

  private static final List<String> WORST_FIRST = List.of("BREACH", "UNKNOWN", "WARNING", "OK");

  /** The flags that say a figure may be wrong or partial. */
  private static final List<String> DOUBTS =
      Flag.of(List.of(Doubt.values()), true).stream().map(Flag::name).toList();

  Section figures() {
    Section.Columns<PortfolioDay> columns =
        new Section.Columns<PortfolioDay>().add("Portfolio", day -> Cell.text(day.name()));
    for (Measure measure : COMPARED) {
      columns
          .add(measure.label(), day -> Cell.amount(day.figure(measure)))
          .add("Change", day -> Cell.change(day.change(measure)));
    }
    return columns
        .add("Days to sell", day -> Cell.fixed(day.figure(Measure.MAX_LIQUIDATION_DAYS), 1))
        .add(Measure.DAY_PNL.label(), day -> Cell.change(day.figure(Measure.DAY_PNL)))
        .add(Measure.NAV.label(), day -> Cell.amount(day.figure(Measure.NAV)))
        .add("As of", day -> day.end() == null ? Cell.BLANK : Cell.time(day.end().time(), zone))
        .add(
            "Change since",
            day -> day.earlier() == null ? Cell.BLANK : Cell.date(day.earlier().stored().date()))
        .add("Data", day -> Cell.text(cautions(day)))
        .of(
            "Figures",
            "At the day's end, as of the last input that was stored for it. A parent includes its books, so the rows do not add up.",
            "No portfolio is stored.",
            portfolios);
  }

  private static String cautions(PortfolioDay day) {
    if (day.risk().isMissingNode()) {
      return "No figures are stored for this day";
    }
    String now = cautions(day.risk());
    String before = day.earlier() == null ? "" : cautions(day.earlier().risk());
    return before.isEmpty() || before.equals(now)
        ? now
        : (now + " (the day before: " + before + ")").strip();
  }

  private static String cautions(JsonNode record) {
    return Stream.concat(
            record.path("complete").asBoolean(true) ? Stream.empty() : Stream.of("INCOMPLETE"),
            record.path("flags").valueStream().map(JsonNode::asText).filter(DOUBTS::contains))
        .collect(Collectors.joining(", "));
  }

  /**
   * @param status missing for a limit that had ended by the day's end
   */
  private record Use(String portfolio, String limit, JsonNode status, @Nullable Peak peak) {
    String state() {
      return status.path("state").asText("ended");
    }

    Cell cell(Function<JsonNode, Cell> ofStatus) {
      return status.isMissingNode() ? Cell.BLANK : ofStatus.apply(status);
    }

    Cell figure(String field) {
      return cell(it -> Cell.of(it.path("measure").asText(), JsonTrees.number(it, field)));
    }
  }

  private static final Comparator<JsonNode> BY_GRAVITY =
      Comparator.comparing((JsonNode it) -> WORST_FIRST.indexOf(it.path("state").asText("OK")))
          .thenComparing(it -> -it.path("utilisation").asDouble(0));

  Section limits() {
    List<Use> uses =
        portfolios.stream()
            .flatMap(day -> usesOf(day).stream())
            .sorted(Comparator.comparing(Use::status, BY_GRAVITY))
            .toList();
    return new Section.Columns<Use>()
        .add("Limit", use -> Cell.text(LimitText.name(use.limit, use.status)))
        .add("Portfolio", use -> Cell.text(use.portfolio))
        .add("Measure", use -> use.cell(it -> Cell.text(LimitText.measure(it))))
        .add("Value", use -> use.figure("value"))
        .add("Bound", use -> use.cell(it -> Cell.text(LimitText.bound(it))))
        .add("Threshold", use -> use.figure("threshold"))
        .add("Use", use -> use.cell(it -> Cell.percent(JsonTrees.number(it, "utilisation"))))
        .add("Day's peak", use -> Cell.percent(peakOf(use)))
        .add(
            "Flags",
            use ->
                Cell.text(
                    use.status
                        .path("flags")
                        .valueStream()
                        .map(JsonNode::asText)
                        .collect(Collectors.joining(", "))))
        .add("State", use -> Cell.text(use.state()))
        .of(
            "Limit use",
            "At the day's end, the worst first. The peak is the highest at the end of any minute. A"
                + " limit with slices has its worst, and any other that is not OK.",
            "No limit is stored for this day.",
            uses);
  }

  /** The day's end counts too, since a day of closing prices alone has no minutes. */
  private static double peakOf(Use use) {
    double last =
        use.state().equals("UNKNOWN") ? Double.NaN : JsonTrees.number(use.status, "utilisation");
    return use.peak == null ? last : last > use.peak.utilisation() ? last : use.peak.utilisation();
  }

  private static List<Use> usesOf(PortfolioDay day) {
    Map<String, Peak> peaks = new LinkedHashMap<>();
    day.peaks().forEach(peak -> peaks.put(peak.limit(), peak));
    Set<String> listed = new HashSet<>();
    List<Use> uses = new ArrayList<>();
    for (JsonNode status : day.limits().stream().sorted(BY_GRAVITY).toList()) {
      String limit = status.path("limit").asText();
      if (listed.add(limit) || !status.path("state").asText().equals("OK")) {
        uses.add(new Use(day.name(), limit, status, peaks.remove(limit)));
      }
    }
    peaks.forEach(
        (limit, peak) -> uses.add(new Use(day.name(), limit, MissingNode.getInstance(), peak)));
    return uses;
  }

  /** Of limits in a state, each slice counting as one. */
  long count(String state) {
    return portfolios.stream()
        .flatMap(day -> day.limits().stream())
        .filter(it -> it.path("state").asText().equals(state))
        .count();
  }

  Section doubts() {
    Map<OpenDoubt, List<String>> concerned = new LinkedHashMap<>();
    for (PortfolioDay day : portfolios) {
      for (OpenDoubt doubt : day.doubts()) {
        OpenDoubt alone =
            new OpenDoubt(
                doubt.doubt(), doubt.symbol(), doubt.portfolio(), doubt.since(), doubt.detail());
        concerned.computeIfAbsent(alone, any -> new ArrayList<>()).add(day.name());
      }
    }
    return new Section.Columns<OpenDoubt>()
        .add("Doubt", it -> Cell.text(it.doubt().name()))
        .add("Symbol", it -> Cell.text(it.symbol()))
        .add(
            "Portfolios", it -> Cell.text(String.join(", ", concerned.getOrDefault(it, List.of()))))
        .add(
            "Since",
            it -> it.since() == OpenDoubt.NOT_KNOWN ? Cell.BLANK : Cell.time(it.since(), zone))
        .add("Meaning", it -> Cell.text(it.doubt().meaning()))
        .add("Detail", it -> Cell.text(it.detail()))
        .add("Settled by", it -> Cell.text(it.doubt().settledBy()))
        .of(
            "Open doubts",
            "About the data, at the day's end.",
            "None is stored for the day's end.",
            List.copyOf(concerned.keySet()));
  }
}
