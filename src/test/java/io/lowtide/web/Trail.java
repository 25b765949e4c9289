package io.lowtide.web;

import io.lowtide.limits.ChangeNote;
import io.lowtide.market.Nanos;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.AuditEntry.Action;
import java.time.Instant;

/** Entries of the audit trail about a breach in 2013 of the limit {@code cap}, at 125%. */
public final class Trail {
  private Trail() {}

  public static AuditEntry opened(String id, Instant at) {
    return opened(id, at, "fund/book", "MARKET");
  }

  static AuditEntry opened(String id, Instant at, String portfolio, String cause) {
    return entry(Action.INCIDENT_OPENED, id, at, "lowtide", event(id, portfolio, cause));
  }

  public static AuditEntry acknowledged(String id, Instant at) {
    return entry(Action.INCIDENT_ACKNOWLEDGED, id, at, "trader", "{\"portfolio\":\"fund/book\"}");
  }

  public static AuditEntry closed(String id, Instant at) {
    return entry(Action.INCIDENT_CLOSED, id, at, "lowtide", event(id, "fund/book", "TRADE"));
  }

  private static String event(String id, String portfolio, String cause) {
    return """
        {"incidentId":"%s","ts":"2013-10-08T14:00:00Z","limit":"cap","portfolio":"%s","cause":"%s",\
        "measure":"oamlr","value":125,"threshold":100,"utilisation":1.25,"topContributors":[]}"""
        .formatted(id, portfolio, cause);
  }

  private static AuditEntry entry(Action action, String id, Instant at, String user, String after) {
    return new AuditEntry(Nanos.of(at), action, new ChangeNote(user, null), "cap", id, null, after);
  }
}
