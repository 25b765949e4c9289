package io.lowtide.records.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.doubts.Dismissal;
import io.lowtide.engine.input.Input;
import io.lowtide.limits.ChangeNote;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitState;
import io.lowtide.records.input.InputEncoder;
import org.jspecify.annotations.Nullable;

/**
 * One record of the audit trail. Its key is the limit's id, so a limit's entries stay in order.
 *
 * @param time by the wall clock
 * @param before JSON; null if there was nothing
 * @param after JSON; null if there is nothing
 */
public record AuditEntry(
    long time,
    Action action,
    ChangeNote note,
    String limit,
    @Nullable String incidentId,
    @Nullable String before,
    @Nullable String after) {

  public enum Action {
    LIMIT_SET,
    LIMIT_REMOVED,
    RAISE_EXPIRED,
    CHANGE_PROPOSED,
    CHANGE_APPROVED,
    CHANGE_REFUSED,
    CHANGE_WITHDRAWN,
    NAV_STATED,
    ATTRIBUTES_SET,
    INCIDENT_OPENED,
    INCIDENT_ACKNOWLEDGED,
    INCIDENT_COMMENTED,
    INCIDENT_ASSIGNED,
    INCIDENT_ESCALATED,
    INCIDENT_CLOSED,
    DOUBT_DISMISSED
  }

  public static AuditEntry ofLimit(
      long time, ChangeNote note, @Nullable Limit before, Limit after, boolean isRaise) {
    return new AuditEntry(
        time,
        after.removed() ? Action.LIMIT_REMOVED : Action.LIMIT_SET,
        note,
        after.id(),
        null,
        before == null ? null : json(before, isRaise && after.removed()),
        after.removed() ? null : json(after, isRaise));
  }

  public static AuditEntry ofExpiry(long time, Limit raise, @Nullable Limit next) {
    return new AuditEntry(
        time,
        Action.RAISE_EXPIRED,
        new ChangeNote("lowtide", null),
        raise.id(),
        null,
        json(raise, true),
        next == null ? null : json(next, false));
  }

  private static String json(Limit limit, boolean isRaise) {
    String record = new String(InputEncoder.encode(new Input.OfLimit(limit)), UTF_8);
    return isRaise ? "{\"raise\":true," + record.substring(1) : record;
  }

  /** It is of no one limit, so its {@code limit} is empty. */
  public static AuditEntry ofDismissal(long time, Dismissal dismissal) {
    return new AuditEntry(
        time,
        Action.DOUBT_DISMISSED,
        new ChangeNote(dismissal.changedBy(), dismissal.comment()),
        "",
        null,
        null,
        new String(InputEncoder.encode(new Input.OfDismissal(dismissal)), UTF_8));
  }

  /** For an event that opens or closes an incident. */
  public static AuditEntry ofIncident(long time, LimitEvent event) {
    return new AuditEntry(
        time,
        event.status().state() == LimitState.BREACH
            ? Action.INCIDENT_OPENED
            : Action.INCIDENT_CLOSED,
        new ChangeNote("lowtide", null),
        event.status().limit().id(),
        event.incidentId(),
        event.previous() == null ? null : "{\"state\":\"" + event.previous() + "\"}",
        new String(JsonRecords.record(LimitJson.event(event)), UTF_8));
  }

  public byte[] toJson() {
    return JsonRecords.record(
        json -> {
          json.writeStringField("ts", JsonRecords.time(time));
          json.writeStringField("action", action.name());
          json.writeStringField("changedBy", note.changedBy());
          json.writeStringField("comment", note.comment());
          json.writeStringField("limit", limit);
          json.writeStringField("incidentId", incidentId);
          json.writeFieldName("before");
          json.writeRawValue(String.valueOf(before));
          json.writeFieldName("after");
          json.writeRawValue(String.valueOf(after));
        });
  }
}
