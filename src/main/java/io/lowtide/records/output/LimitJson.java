package io.lowtide.records.output;

import static io.lowtide.records.output.JsonRecords.number;

import io.lowtide.limits.Bound;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.limits.LimitStatus;
import io.lowtide.limits.Peak;
import io.lowtide.limits.ThresholdUnit;
import io.lowtide.measures.PositionRisk;

/** The limit event and limit status records. */
public final class LimitJson {
  private LimitJson() {}

  /**
   * It has flags only while the limit is in doubt, holdings are excluded, or it matches nothing.
   */
  public static JsonRecords.Body status(LimitStatus status) {
    return json -> {
      standing(status).write(json);
      if (!status.flags().isEmpty()) {
        JsonRecords.flags(json, status.flags());
      }
    };
  }

  private static JsonRecords.Body standing(LimitStatus status) {
    return json -> {
      Limit limit = status.limit();
      json.writeStringField("limit", limit.id());
      json.writeStringField("portfolio", limit.portfolio());
      if (limit.symbol() != null) {
        json.writeStringField("symbol", limit.symbol());
      }
      if (limit.slice() != null) {
        json.writeStringField("slice", limit.slice());
      }
      json.writeStringField("measure", limit.rule().figure().field());
      if (limit.rule().bound() != Bound.UPPER) {
        json.writeStringField("bound", limit.rule().bound().label());
      }
      json.writeStringField("state", status.state().name());
      number(json, "value", status.value());
      number(json, "threshold", status.threshold());
      number(json, "utilisation", status.utilisation());
    };
  }

  public static JsonRecords.Body event(LimitEvent event) {
    return json -> {
      json.writeStringField("eventId", event.eventId());
      json.writeStringField("incidentId", event.incidentId());
      json.writeStringField("ts", JsonRecords.time(event.time()));
      standing(event.status()).write(json);
      json.writeStringField("previous", event.previous() == null ? null : event.previous().name());
      Peak peak = event.status().peak();
      number(json, "peakUtilisation", peak.utilisation());
      if (event.incidentId() != null) {
        number(json, "peakValue", peak.value());
        number(json, "peakThreshold", peak.threshold());
      }
      json.writeStringField("cause", event.cause().name());
      json.writeArrayFieldStart("topContributors");
      for (PositionRisk member : event.topContributors()) {
        json.writeStartObject();
        json.writeStringField("symbol", member.symbol());
        number(json, "contribution", member.contribution());
        json.writeEndObject();
      }
      json.writeEndArray();
      JsonRecords.flags(json, event.flags());
      Limit raise = event.expiredRaise();
      if (raise != null) {
        json.writeObjectFieldStart("expiredRaise");
        number(json, "threshold", raise.threshold());
        if (raise.rule().unit() != ThresholdUnit.ABSOLUTE) {
          json.writeStringField("thresholdUnit", raise.rule().unit().label());
        }
        json.writeStringField("validTo", JsonRecords.time(raise.validTo()));
        json.writeEndObject();
      }
    };
  }
}
