package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lowtide.config.Scope;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.records.output.DashboardRecord;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** One update of the dashboard's stream. Each is complete, so a reader may skip some. */
public final class Overview {
  private static final int MOST_LISTED = 100;
  private static final List<String> FIGURES =
      List.of(
          "portfolio",
          "ts",
          "complete",
          "flags",
          "grossExposure",
          "var",
          "lvar",
          "transactionCost",
          "oamlr",
          "maxLiquidationDays",
          "historicalVar",
          "unwindLoss");

  private Overview() {}

  public static ObjectNode of(ScopedView visible) {
    ReadModel view = visible.view();
    Scope scope = visible.scope();
    ObjectNode json = JsonTrees.record();
    Heartbeats heartbeats = view.heartbeats();
    json.putObject("engine")
        .put("live", view.isCurrent())
        .put("catchingUp", heartbeats.isLive() && view.backlog().isBehind())
        .put("behindSeconds", JsonTrees.known(view.backlog().seconds()))
        .put("heartbeatAgeSeconds", JsonTrees.known(heartbeats.age()))
        .put("dataAgeSeconds", JsonTrees.known(heartbeats.dataAge()))
        .put("marketTime", JsonTrees.time(heartbeats.marketTime()))
        .put("now", JsonTrees.time(heartbeats.now()));
    List<PublishedStatus> limits = visible.statuses();
    json.set("limitCounts", Statuses.counts(limits));
    json.putArray("portfolios").addAll(portfolios(visible, limits));
    list(
        json,
        "incident",
        view.incidents().open().stream().filter(visible::seesIncident).toList(),
        visible::incident);
    list(json, "alert", visible.activeAlerts(), alert -> alert);
    list(
        json,
        "unmatchedLimit",
        Stream.concat(visible.unmatchedLimits().stream(), Statuses.matchingNothing(limits).stream())
            .distinct()
            .toList(),
        TextNode::valueOf);
    list(json, "incompleteLoad", visible.incompleteLoads(), Overview::describe);
    json.put("incompleteLoadCount", visible.incompleteLoadCount());
    List<OpenDoubt> doubts = visible.doubts();
    json.put("doubtCount", doubts.size() + visible.doubtsLeftOut())
        .put("feedSilent", doubts.stream().anyMatch(open -> open.doubt() == Doubt.FEED_SILENT))
        .put("rejectCount", scope.isAll() ? view.rejects().count(scope) : null);
    json.put("limitRevision", view.limits().revision(scope::covers));
    json.put("proposalCount", view.limits().proposals().waiting(scope::covers).size());
    return json.put("auditCount", view.audit().count(scope));
  }

  private static JsonNode describe(DashboardRecord.Load load) {
    return JsonTrees.object()
        .put("name", load.name())
        .put("since", JsonTrees.time(load.since()))
        .put("reason", load.reason())
        .put("timedOut", load.timedOut());
  }

  /** A limit on a portfolio that holds nothing yet is listed too. */
  private static Collection<ObjectNode> portfolios(
      ScopedView visible, List<PublishedStatus> limits) {
    Map<String, ObjectNode> rows = new TreeMap<>();
    visible
        .portfolios()
        .forEach(risk -> rows.put(risk.path("portfolio").asText(), risk.retain(FIGURES)));
    rows.forEach(
        (name, row) -> row.put("holdingChanges", visible.view().risk().holdingChanges(name)));
    Map<String, PublishedStatus> worst = new HashMap<>();
    BinaryOperator<PublishedStatus> worse = BinaryOperator.minBy(PublishedStatus.WORST_FIRST);
    limits.forEach(status -> worst.merge(status.portfolio(), status, worse));
    worst.forEach(
        (name, status) ->
            rows.computeIfAbsent(name, unused -> JsonTrees.object().put("portfolio", name))
                .set("worstLimit", status.json()));
    return rows.values();
  }

  private static <T> void list(
      ObjectNode json, String name, List<T> all, Function<T, JsonNode> shown) {
    json.putArray(name + "s").addAll(all.stream().limit(MOST_LISTED).map(shown).toList());
    json.put(name + "Count", all.size());
  }
}
