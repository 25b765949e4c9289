package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.history.History;
import io.lowtide.market.Nanos;
import io.lowtide.market.SessionDay;
import io.lowtide.market.Settings;
import io.lowtide.pages.Figures;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One day of the portfolios that one reader may see. */
public final class Pack {
  final String title;
  final List<String> notes = new ArrayList<>();
  final Map<String, Cell> headlines = new LinkedHashMap<>();
  final List<PortfolioDay> portfolios;
  final List<Section> sections;

  /** A table in the workbook, and charts on the page. */
  final Section backtestDays;

  /**
   * @param describe makes an incident of its entries in the audit trail
   */
  public Pack(
      LocalDate date,
      String reader,
      ScopedView visible,
      History history,
      Function<List<JsonNode>, JsonNode> describe) {
    ReadModel view = visible.view();
    Settings settings = view.config().settings();
    ZoneId zone = settings.session().timeZone();
    SessionDay day = settings.session().day((int) date.toEpochDay());
    portfolios =
        history.storedTimes().portfolios().stream()
            .filter(visible.scope()::covers)
            .flatMap(name -> PortfolioDay.read(history, name, date, visible.scope()).stream())
            .toList();
    // A bar opens or closes an incident at the midnight that ends its day.
    List<JsonNode> incidents =
        history
            .trail()
            .incidentsBetween(day.start() + Nanos.MILLI, day.end(), visible.scope()::covers)
            .stream()
            .map(describe)
            .filter(it -> !endedWithItsTopic(it) || history.trail().topicBegan() >= day.start())
            .toList();
    List<JsonNode> changes =
        history.trail().entriesBetween(day.start(), day.end()).stream()
            .filter(TrailSections::isLimitChange)
            .filter(visible::seesEntry)
            .toList();
    DayEndSections end = new DayEndSections(portfolios, zone);
    TrailSections trail = new TrailSections(zone);
    BacktestSections backtest = new BacktestSections(portfolios, date, settings.model());
    Section doubts = end.doubts();
    sections =
        List.of(
            end.figures(),
            end.limits(),
            trail.incidents(incidents),
            trail.changes(changes),
            doubts,
            backtest.scores());
    backtestDays = backtest.days();

    title = "Daily risk pack for " + date;
    notes.add(
        "Amounts are in %s, at %s confidence. Times are in %s. Made at %s for %s, of the portfolios that they may read."
            .formatted(
                settings.currency(),
                Figures.percentMark(settings.model().confidence()),
                zone.getId().replaceFirst("^Z$", "UTC"),
                Cell.time(view.heartbeats().wallClock(), zone).text(),
                reader));
    if (view.heartbeats().now() < day.end()) {
      notes.add("Market time has not reached the end of this day, so its figures may yet change.");
    }
    if (isBehind(history, visible)) {
      notes.add("History has not caught up, so incidents, changes and figures may be missing.");
    }
    count("Limits in breach", end.count("BREACH"));
    count("Limits unknown", end.count("UNKNOWN"));
    count("Incidents", incidents.size());
    count(
        "Not answered", incidents.stream().filter(it -> !it.hasNonNull("acknowledgedBy")).count());
    count("Open doubts", doubts.rows().size());
    count(
        "Portfolios not stored",
        portfolios.stream().filter(it -> it.risk().isMissingNode()).count());
  }

  private static boolean endedWithItsTopic(JsonNode incident) {
    return !incident.path("open").asBoolean() && !incident.hasNonNull("closedAt");
  }

  /** Whether it lacks the newest audit entry that the reader may see. */
  private static boolean isBehind(History history, ScopedView visible) {
    return visible
        .view()
        .audit()
        .newestFirst(visible.scope())
        .limit(1)
        .map(entry -> JsonTrees.time(entry, "ts"))
        .anyMatch(time -> history.trail().entriesBetween(time, time + Nanos.MILLI).isEmpty());
  }

  private void count(String label, long count) {
    headlines.put(label, Cell.fixed((double) count, 0));
  }

  public String html() {
    return PackPage.html(this);
  }

  public byte[] workbook() {
    return PackWorkbook.bytes(this);
  }
}
