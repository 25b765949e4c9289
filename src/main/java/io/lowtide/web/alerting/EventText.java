package io.lowtide.web.alerting;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.alerts.AlertKind;
import io.lowtide.web.view.JsonTrees;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** A limit event, a liquidity alert or an escalation in one line. */
final class EventText {
  /** PagerDuty takes 1,024. */
  private static final int MOST_CHARACTERS = 1_000;

  private EventText() {}

  static String of(JsonNode record) {
    String text =
        record.has("kind")
            ? alert(record)
            : record.has("escalated")
                ? escalation(record)
                : record.path("state").asText() + ": " + event(record);
    return StringUtils.abbreviate(text, MOST_CHARACTERS);
  }

  private static String escalation(JsonNode incident) {
    if (incident.path("escalated").asBoolean()) {
      return "ESCALATED: no acknowledgement, due %s, %s: %s"
          .formatted(
              incident.path("dueAt").asText().replaceFirst("\\.\\d+", ""),
              incident.hasNonNull("owner") ? "owner " + incident.get("owner").asText() : "no owner",
              event(incident));
    }
    return "Escalation over: the breach of limit %s on %s %s"
        .formatted(
            incident.path("limit").asText(),
            incident.path("portfolio").asText(),
            incident.hasNonNull("acknowledgedBy")
                ? "is acknowledged by " + incident.get("acknowledgedBy").asText()
                : "has ended");
  }

  private static String event(JsonNode event) {
    double used = JsonTrees.number(event, "utilisation");
    String largest = event.at("/topContributors/0/symbol").textValue();
    return "limit %s on %s%s%s%s, cause %s%s"
        .formatted(
            event.path("limit").asText(),
            event.path("portfolio").asText(),
            event.hasNonNull("slice") ? " for " + event.get("slice").asText() : "",
            event.path("bound").asText().equals("lower") ? floor(event) : "",
            Double.isNaN(used) || event.path("bound").asText().equals("lower")
                ? ""
                : String.format(Locale.ROOT, " is at %.1f%%", 100 * used),
            event.path("cause").asText() + (event.has("expiredRaise") ? " (a raise expired)" : ""),
            largest == null ? "" : ", largest contributor " + largest);
  }

  /** A floor's utilisation rises as its figure falls, so the figures themselves are clearer. */
  private static String floor(JsonNode event) {
    String measure = event.path("measure").asText();
    double value = JsonTrees.number(event, "value");
    double threshold = JsonTrees.number(event, "threshold");
    if (Double.isNaN(value + threshold)) {
      return "";
    }
    boolean share = measure.matches("(ladder|assetLadder)\\..*|\\w+Coverage");
    DecimalFormat format =
        new DecimalFormat(
            share ? "0.0%" : "#,##0.##", DecimalFormatSymbols.getInstance(Locale.ROOT));
    return " has %s at %s, and needs at least %s"
        .formatted(measure, format.format(value), format.format(threshold));
  }

  private static String alert(JsonNode alert) {
    String symbol = alert.path("symbol").asText();
    double value = JsonTrees.number(alert, "value");
    double ratio = value / JsonTrees.number(alert, "usual");
    boolean active = alert.path("active").asBoolean();
    String what =
        switch (AlertKind.valueOf(alert.path("kind").asText())) {
          case SPREAD_WIDE ->
              String.format(Locale.ROOT, "%s's spread is %.1f times the usual", symbol, ratio);
          case VOLUME_DRY ->
              Double.isNaN(ratio)
                  ? symbol + "'s volume"
                  : String.format(
                      Locale.ROOT, "%s's volume is %.0f%% of the usual", symbol, 100 * ratio);
          case QUOTES_STOPPED ->
              symbol
                  + (active
                      ? " has had no quote for " + Math.round(value) + " minutes"
                      : "'s quotes have resumed");
          case FEED_SILENT ->
              active
                  ? "the feed has been silent for " + Math.round(value) + " minutes"
                  : "the feed has resumed";
        };
    String held =
        alert
            .path("portfolios")
            .valueStream()
            .limit(10)
            .map(JsonNode::asText)
            .collect(Collectors.joining(", "));
    return (active ? "Liquidity alert: " : "Liquidity alert over: ")
        + what
        + (held.isEmpty() ? "" : "; held by " + held);
  }
}
