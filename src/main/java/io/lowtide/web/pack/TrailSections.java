package io.lowtide.web.pack;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.records.output.AuditEntry.Action;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.LimitProposals;
import java.text.NumberFormat;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The day's incidents, and its changes to limits. */
record TrailSections(ZoneId zone) {
  private static final Map<String, String> CHANGES =
      Map.of(
          Action.LIMIT_SET.name(),
          "Set",
          Action.LIMIT_REMOVED.name(),
          "Removed",
          Action.RAISE_EXPIRED.name(),
          "Raise expired",
          Action.CHANGE_PROPOSED.name(),
          "Proposed",
          Action.CHANGE_APPROVED.name(),
          "Approved",
          Action.CHANGE_REFUSED.name(),
          "Refused",
          Action.CHANGE_WITHDRAWN.name(),
          "Withdrawn",
          Action.NAV_STATED.name(),
          "NAV stated",
          Action.ATTRIBUTES_SET.name(),
          "Attributes set",
          Action.DOUBT_DISMISSED.name(),
          "Doubt dismissed");

  static boolean isLimitChange(JsonNode entry) {
    return CHANGES.containsKey(entry.path("action").asText());
  }

  Section incidents(List<JsonNode> incidents) {
    return new Section.Columns<JsonNode>()
        .add("Limit", it -> Cell.text(LimitText.name(it.path("limit").asText(), it)))
        .add("Portfolio", it -> Cell.text(it, "portfolio"))
        .add("Opened", it -> Cell.time(it, "openedAt", zone))
        .add(
            "Closed",
            it ->
                it.path("open").asBoolean()
                    ? Cell.text("still open")
                    : Cell.time(it, "closedAt", zone))
        .add("Peak use", it -> Cell.percent(JsonTrees.number(it, "peakUtilisation")))
        .add("Cause", it -> Cell.text(it.path("cause").asText().toLowerCase(Locale.ROOT)))
        .add("Class", it -> Cell.text(it.path("class").asText("unknown").toLowerCase(Locale.ROOT)))
        .add("Owner", it -> Cell.text(it, "owner"))
        .add("Answered by", it -> Cell.text(it.path("acknowledgedBy").asText("nobody")))
        .add(
            "Answered in",
            it ->
                it.hasNonNull("secondsToAcknowledge")
                    ? Cell.duration(it.get("secondsToAcknowledge").asLong())
                    : Cell.BLANK)
        .add("Escalated", it -> Cell.time(it, "escalatedAt", zone))
        .of(
            "Incidents",
            "Those that were open at any time of the day, as they stand now. The time to answer, in"
                + " hours, minutes and seconds, runs from when the breach was published.",
            "None was open during the day.",
            incidents);
  }

  /**
   * @param edit has the limit's record before and after
   */
  private record Change(JsonNode entry, String limit, JsonNode edit) {
    /** A proposal may change several limits. */
    static Stream<Change> of(JsonNode entry) {
      JsonNode proposed = entry.at("/after/changes");
      return proposed.isArray()
          ? proposed
              .valueStream()
              .map(
                  edit ->
                      new Change(
                          entry,
                          LimitProposals.isOfLimits(entry.path("after"))
                              ? edit.path("id").asText()
                              : "",
                          edit))
          : Stream.of(new Change(entry, entry.path("limit").asText(), entry));
    }
  }

  Section changes(List<JsonNode> entries) {
    return new Section.Columns<Change>()
        .add("When", it -> Cell.time(it.entry, "ts", zone))
        .add("Who", it -> Cell.text(it.entry.path("changedBy").asText("the limits topic")))
        .add("What", it -> Cell.text(CHANGES.get(it.entry.path("action").asText())))
        .add("Limit", it -> Cell.text(it.limit))
        .add("Before", it -> Cell.text(words(it.edit.path("before"))))
        .add("After", it -> Cell.text(words(it.edit.path("after")) + lengthOf(it.entry)))
        .add("Comment", it -> Cell.text(it.entry, "comment"))
        .of(
            "Limit changes",
            "Those made on this date by the wall clock, with the NAVs, attributes and dismissals that users gave.",
            "None was made on this date, by the wall clock.",
            entries.stream().flatMap(Change::of).toList());
  }

  private String words(JsonNode record) {
    if (record.has("nav")) {
      return "NAV of %s: %s %s"
          .formatted(
              record.path("portfolio").asText(),
              NumberFormat.getInstance(Locale.ROOT).format(record.get("nav").asDouble()),
              record.path("currency").asText(""))
          .strip();
    }
    if (record.has("flag")) {
      return Stream.of("flag", "portfolio", "symbol")
          .filter(record::hasNonNull)
          .map(field -> record.get(field).asText())
          .collect(Collectors.joining(", "));
    }
    if (record.has("attributes")) {
      return Stream.concat(record.propertyStream(), record.get("attributes").propertyStream())
          .filter(field -> field.getValue().isTextual())
          .map(field -> field.getKey() + " " + field.getValue().asText())
          .collect(Collectors.joining(", "));
    }
    return LimitText.record(record, zone);
  }

  /** A proposed raise has no end until it is approved. */
  private static String lengthOf(JsonNode entry) {
    return entry.path("after").hasNonNull("for") ? ", for " + entry.at("/after/for").asText() : "";
  }
}
