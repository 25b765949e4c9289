package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.config.Scope;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.limits.Limit;
import io.lowtide.records.output.AlertJson;
import io.lowtide.records.output.DashboardRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of the view that someone with the right to read some portfolios may see. */
public record ScopedView(ReadModel view, Scope scope) {

  public List<String> names() {
    return view.risk().names().stream().filter(scope::covers).toList();
  }

  public List<ObjectNode> portfolios() {
    return view.risk().portfolios(scope);
  }

  public List<PublishedStatus> statuses() {
    return view.risk().statuses(null).stream()
        .filter(status -> scope.covers(status.portfolio()))
        .toList();
  }

  /**
   * @param only a portfolio within the scope, or null for all of them
   */
  public ServedReport report(@Nullable String only, int mostSlices) {
    return view.risk().report(scope, only, mostSlices, within(view.risk().doubts()));
  }

  /** Whether a limit is set within the scope, or by a pattern that binds a portfolio in it. */
  public boolean sees(Limit limit) {
    return scope.covers(limit.portfolio()) || names().stream().anyMatch(limit::covers);
  }

  public List<String> unmatchedLimits() {
    return view.unmatchedLimits().stream()
        .filter(limit -> scope.covers(limit.portfolio()))
        .map(Limit::id)
        .toList();
  }

  /** That the engine knows of an instrument which they do not hold would tell that others do. */
  public boolean holds(String symbol) {
    return scope.isAll() || view.risk().holders(symbol).stream().anyMatch(scope::covers);
  }

  public List<ObjectNode> positionsIn(String symbol) {
    return view.risk().positionsIn(symbol).stream().filter(this::isWithin).toList();
  }

  /** Each with the books that hold its instrument now, and not when it started. */
  public List<ObjectNode> activeAlerts() {
    return view.liquidity().active().stream()
        .flatMap(
            alert ->
                withBooks(
                    alert.deepCopy(), view.risk().booksHolding(alert.path("symbol").asText())))
        .toList();
  }

  public List<ObjectNode> recentAlerts() {
    return view.liquidity()
        .recent()
        .newestFirst(Scope.ALL)
        .flatMap(
            alert ->
                scope.isAll()
                    ? Stream.of(alert)
                    : withBooks(
                        alert,
                        alert.path("portfolios").valueStream().map(JsonNode::asText).toList()))
        .toList();
  }

  private Stream<ObjectNode> withBooks(ObjectNode alert, List<String> all) {
    List<String> books = all.stream().filter(scope::covers).toList();
    boolean isForEveryone = alert.path("kind").asText().equals(AlertKind.FEED_SILENT.name());
    if (books.isEmpty() && !isForEveryone && !scope.isAll()) {
      return Stream.empty();
    }
    books.stream().limit(AlertJson.PORTFOLIOS_NAMED).forEach(alert.putArray("portfolios")::add);
    return Stream.of(alert.put("portfolioCount", books.size()));
  }

  public List<OpenDoubt> doubts() {
    return within(view.doubts());
  }

  private List<OpenDoubt> within(List<OpenDoubt> doubts) {
    if (scope.isAll()) {
      return doubts;
    }
    Set<String> flags = flags();
    return ScopedReports.doubts(scope, doubts, this::holds, doubt -> flags.contains(doubt.name()));
  }

  private Set<String> flags() {
    return portfolios().stream()
        .flatMap(risk -> risk.path("flags").valueStream())
        .map(JsonNode::asText)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /**
   * For some portfolios, the kinds of doubt that flag one of them and are not listed: the engine
   * cuts its list short, and a doubt may be about a symbol that a holding is only valued from.
   */
  public int doubtsLeftOut() {
    if (scope.isAll()) {
      return view.risk().doubtsLeftOut();
    }
    Set<String> flags = flags();
    doubts().forEach(open -> flags.remove(open.doubt().name()));
    return (int) flags.stream().flatMap(flag -> Doubt.named(flag).stream()).count();
  }

  /** A load's name and progress may tell of any portfolio. */
  public List<DashboardRecord.Load> incompleteLoads() {
    return scope.isAll() ? view.incompleteLoads() : List.of();
  }

  /** For some portfolios, 1 if any of them waits for a load. */
  public int incompleteLoadCount() {
    return scope.isAll()
        ? view.incompleteLoads().size()
        : (int) doubts().stream().filter(open -> open.doubt() == Doubt.LOAD_INCOMPLETE).count();
  }

  public boolean seesIncident(JsonNode incident) {
    return isWithin(incident);
  }

  /**
   * Takes from an incident's history what is beyond the scope, such as a change to a pattern. An
   * open one says where its limit is set, since that decides who may raise it.
   */
  public ObjectNode incident(ObjectNode incident) {
    Limit limit = view.limits().inForce(incident.path("limit").asText(), view.heartbeats().now());
    if (incident.path("open").asBoolean()
        && limit != null
        && limit.covers(incident.path("portfolio").asText())) {
      incident.put("limitSetOn", limit.portfolio());
    }
    if (!scope.isAll() && incident.get("history") instanceof ArrayNode history) {
      incident.putArray("history").addAll(history.valueStream().filter(this::seesEntry).toList());
    }
    return incident;
  }

  public boolean seesEntry(JsonNode auditEntry) {
    return portfoliosOf(auditEntry).stream().allMatch(scope::covers);
  }

  /** What must all be readable for an audit entry to be. One that names none concerns them all. */
  public static List<String> portfoliosOf(JsonNode auditEntry) {
    List<String> names = new ArrayList<>();
    for (String side : List.of("before", "after")) {
      JsonNode state = auditEntry.path(side);
      Stream.concat(Stream.of(state.path("portfolio")), state.path("portfolios").valueStream())
          .filter(JsonNode::isTextual)
          .forEach(name -> names.add(name.asText()));
    }
    return names.isEmpty() ? Scope.ALL.roots() : names.stream().distinct().toList();
  }

  private boolean isWithin(JsonNode record) {
    return scope.covers(record.path("portfolio").asText());
  }
}
