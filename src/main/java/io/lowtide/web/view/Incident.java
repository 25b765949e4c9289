package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.IncidentSettings;
import io.lowtide.limits.Peak;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One breach from its start to its end, made of its entries in the audit trail. */
final class Incident {
  private static final int HISTORY_KEPT = 500;

  private final JsonNode opening;
  private final long openedAt;
  private final Handling handling;
  private final List<JsonNode> history = new ArrayList<>();
  private @Nullable JsonNode closing;
  private long closedAt;
  private int entries;
  private Peak peak = Peak.NONE;

  /**
   * @param opening the limit event
   */
  Incident(JsonNode opening, IncidentSettings settings) {
    this.opening = opening;
    this.openedAt = JsonTrees.time(opening, "ts");
    this.handling = new Handling(settings, portfolio());
  }

  String limit() {
    return opening.path("limit").asText();
  }

  String portfolio() {
    return opening.path("portfolio").asText();
  }

  @Nullable String slice() {
    return opening.path("slice").textValue();
  }

  void peaked(DashboardRecord.Peak published) {

    peak =
        peak.orWorse(new Peak(published.value(), published.threshold(), published.utilisation()));
  }

  boolean isOpen() {
    return closing == null;
  }

  boolean needsEscalating(long wallClock) {
    return handling.needsEscalating(wallClock);
  }

  /** Returns false if the entry does not count. */
  boolean add(AuditEntry.Action action, JsonNode entry) {
    if (!handling.add(action, entry)) {
      return false;
    }
    entries++;
    history.add(entry);
    if (history.size() > HISTORY_KEPT) {
      history.remove(1);
    }
    if (action == AuditEntry.Action.INCIDENT_CLOSED) {
      closedAt = JsonTrees.time(entry.path("after"), "ts");
      closing = entry.path("after");
    }
    return true;
  }

  /**
   * @param status of its limit now; null if that is gone
   */
  ObjectNode describe(long now, long wallClock, @Nullable JsonNode status) {
    ObjectNode json = JsonTrees.object();
    for (String field :
        List.of(
            "incidentId",
            "limit",
            "portfolio",
            "symbol",
            "slice",
            "measure",
            "bound",
            "cause",
            "expiredRaise",
            "topContributors")) {
      json.set(field, opening.get(field));
    }
    long end = closing == null ? now : closedAt;
    json.put("open", isOpen());
    json.set("openedAt", opening.get("ts"));
    json.set("closedAt", closing == null ? null : closing.get("ts"));
    json.set("closingCause", closing == null ? null : closing.get("cause"));
    json.put("durationSeconds", Math.max(0, end - openedAt) / Nanos.SECOND);
    boolean stillBreached = status != null && status.path("state").asText().equals("BREACH");
    JsonNode latest =
        closing != null ? closing : status != null && stillBreached ? status : opening;
    for (String field : List.of("value", "threshold", "utilisation")) {
      json.set(field, latest.get(field));
    }

    Peak first = figuresIn(opening, "value", "threshold", "utilisation");
    Peak worst =
        first
            .orWorse(
                closing == null
                    ? figuresIn(latest, "value", "threshold", "utilisation")
                    : figuresIn(closing, "peakValue", "peakThreshold", "peakUtilisation"))
            .orWorse(peak);
    json.set("opening", describe(first));
    json.set("peak", describe(worst));
    json.put("peakUtilisation", JsonTrees.known(worst.utilisation()));
    handling.describe(json, wallClock);
    return json.put("class", activeOrPassive()).put("entries", entries);
  }

  private static Peak figuresIn(
      JsonNode record, String value, String threshold, String utilisation) {
    return new Peak(
        JsonTrees.number(record, value),
        JsonTrees.number(record, threshold),
        JsonTrees.number(record, utilisation));
  }

  private static ObjectNode describe(Peak figures) {
    return JsonTrees.object()
        .put("value", JsonTrees.known(figures.value()))
        .put("threshold", JsonTrees.known(figures.threshold()))
        .put("utilisation", JsonTrees.known(figures.utilisation()));
  }

  /** Null if the limit was unknown just before, since a trade in that time cannot be ruled out. */
  private @Nullable String activeOrPassive() {
    return switch (opening.path("cause").asText()) {
      case "TRADE" -> "ACTIVE";
      case "MARKET", "LIQUIDITY", "LIMIT" -> "PASSIVE";
      default -> null;
    };
  }

  List<JsonNode> history() {
    return history;
  }
}
