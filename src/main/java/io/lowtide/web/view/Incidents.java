package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.IncidentSettings;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.DashboardRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every open incident, and the latest of those that have closed. */
public final class Incidents {
  private static final int CLOSED_KEPT = 1_000;
  private static final int EARLY_PEAKS_KEPT = 10_000;

  private final RiskView risk;
  private final Heartbeats heartbeats;
  private final IncidentSettings settings;
  private final Map<String, Incident> open = new LinkedHashMap<>();
  private final Map<String, Incident> closed = new LinkedHashMap<>();

  /** Peaks that were read before their incidents, which come on another topic; by incident. */
  private final Map<String, DashboardRecord.Peak> earlyPeaks = new LinkedHashMap<>();

  Incidents(RiskView risk, Heartbeats heartbeats, IncidentSettings settings) {
    this.settings = settings;
    this.risk = risk;
    this.heartbeats = heartbeats;
  }

  /** Returns false for an entry that does not count, such as a repeat. */
  synchronized boolean accept(AuditEntry.Action action, JsonNode entry) {
    String id = entry.path("incidentId").textValue();
    if (id == null) {
      String limit = entry.path("limit").asText();
      open.values().stream()
          .filter(incident -> incident.limit().equals(limit))
          .forEach(incident -> incident.add(action, entry));
      return true;
    }
    if (action == AuditEntry.Action.INCIDENT_OPENED) {
      Incident opened = new Incident(entry.path("after"), settings);
      Optional.ofNullable(earlyPeaks.remove(id)).ifPresent(opened::peaked);
      open.put(id, opened);
    }
    Incident incident = open.getOrDefault(id, closed.get(id));
    if (incident != null) {
      if (!incident.add(action, entry)) {
        return false;
      }
      if (!incident.isOpen() && open.remove(id) != null) {
        closed.put(id, incident);
      }
    }
    if (closed.size() > CLOSED_KEPT) {
      closed.remove(closed.keySet().iterator().next());
    }
    return true;
  }

  synchronized void accept(DashboardRecord.Peak peak) {
    String id = peak.incidentId();
    Incident incident = open.getOrDefault(id, closed.get(id));
    if (incident != null) {
      incident.peaked(peak);
      return;
    }
    earlyPeaks.remove(id);
    earlyPeaks.put(id, peak);
    if (earlyPeaks.size() > EARLY_PEAKS_KEPT) {
      earlyPeaks.remove(earlyPeaks.keySet().iterator().next());
    }
  }

  /** An incident with its history; null if it is unknown or closed long ago. */
  public synchronized @Nullable ObjectNode get(String id) {
    Incident incident = open.getOrDefault(id, closed.get(id));
    return incident == null ? null : withHistory(incident);
  }

  /** Incidents with their histories: the open and then the closed, each newest first. */
  public synchronized List<ObjectNode> all() {
    List<ObjectNode> all = new ArrayList<>();
    closed.values().forEach(incident -> all.add(withHistory(incident)));
    open.values().forEach(incident -> all.add(withHistory(incident)));
    Collections.reverse(all);
    return all;
  }

  /** Open incidents: the unacknowledged first, and then by highest utilisation. */
  public synchronized List<ObjectNode> open() {
    return open.values().stream()
        .map(this::describe)
        .sorted(
            Comparator.comparing((JsonNode incident) -> incident.hasNonNull("acknowledgedBy"))
                .thenComparing(
                    incident -> -incident.path("utilisation").asDouble(Double.MAX_VALUE)))
        .toList();
  }

  /** Those that are overdue and have not been escalated. */
  public synchronized List<ObjectNode> toEscalate() {
    long wallClock = heartbeats.wallClock();
    return open.values().stream()
        .filter(incident -> incident.needsEscalating(wallClock))
        .map(this::describe)
        .toList();
  }

  /**
   * An incident with its history, made again from the audit trail.
   *
   * @param entries in order, from the one that opened it
   */
  public ObjectNode describe(List<? extends JsonNode> entries) {
    Incident incident = new Incident(entries.get(0).path("after"), settings);
    entries.forEach(
        entry -> incident.add(AuditEntry.Action.valueOf(entry.path("action").asText()), entry));
    return withHistory(incident);
  }

  private ObjectNode withHistory(Incident incident) {
    ObjectNode json = describe(incident);
    json.putArray("history").addAll(incident.history());
    return json;
  }

  private ObjectNode describe(Incident incident) {
    return incident.describe(
        heartbeats.now(),
        heartbeats.wallClock(),
        incident.isOpen()
            ? risk.limit(incident.portfolio(), incident.limit(), incident.slice())
            : null);
  }
}
