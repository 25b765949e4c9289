package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.Durations;
import io.lowtide.config.UserText;
import io.lowtide.limits.Bound;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.ReadModel;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one request does to the limits. It is made, or proposed, as a whole.
 *
 * @param edits in the order in which they are written
 * @param length of a raise, as the user wrote it
 */
record LimitChange(Kind kind, List<Edit> edits, @Nullable String length) {
  private static final Duration LONGEST_RAISE = Duration.ofDays(366);

  enum Kind {
    SET,
    RAISE,
    REMOVE,
    IMPORT
  }

  /**
   * @param from the limit as it stood when this was worked out
   * @param record a record, or a removal
   */
  record Edit(LimitVersion from, Limit record) {
    boolean changesAnything() {
      return !from.reflects(record);
    }

    /** The record that it replaces, removes or overlays. */
    @Nullable Limit before(long now) {
      Limit replaced = from.schedule().replacedBy(record);
      return replaced != null || record.removed()
          ? replaced
          : from.inForceAt(Math.max(now, record.validFrom()));
    }
  }

  /** These records of one limit, and then what they mean for its raises. */
  static List<Edit> edits(LimitVersion from, List<Limit> records, long now) {
    return Stream.concat(records.stream(), from.schedule().raisesAfter(records, now).stream())
        .map(record -> new Edit(from, record))
        .toList();
  }

  /**
   * Gives an easier threshold for a time. It starts at a time that every partition has passed, and
   * ends by the engine's clock, no later than the record that it eases.
   */
  static LimitChange raise(ReadModel view, LimitVersion from, JsonNode threshold, String length) {
    Duration time =
        Durations.parse(length)
            .filter(given -> given.toSeconds() > 0 && given.compareTo(LONGEST_RAISE) <= 0)
            .orElseThrow(
                () ->
                    Refusal.bad("for", "must be a duration such as 30m or 4h, of at most a year"));
    long now = view.heartbeats().now();
    Limit current = from.inForceAt(now);
    if (current == null) {
      throw notInForce(from.id());
    }
    Limit standing = Objects.requireNonNullElse(from.schedule().raisedBy(current), current);
    long marketTime = view.heartbeats().marketTime();
    Limit raise =
        current.during(
            Math.max(marketTime == Nanos.NONE ? now : marketTime, current.validFrom() + 1),
            Math.min(now + time.toNanos(), standing.validTo()),
            LimitRoutes.decode(view, LimitRoutes.record(current).set("threshold", threshold))
                .threshold());
    if (!raise.eases(standing) || current.eases(raise)) {
      throw Refusal.bad(
          "threshold",
          "must be %s %s to ease the limit"
              .formatted(
                  current.rule().bound() == Bound.LOWER ? "below" : "above",
                  BigDecimal.valueOf(current.threshold()).stripTrailingZeros().toPlainString()));
    }
    return new LimitChange(Kind.RAISE, List.of(new Edit(from, raise)), length);
  }

  static Refusal notInForce(String id) {
    return new Refusal(
        HttpStatus.NOT_FOUND, "id " + UserText.quote(id) + " names no limit that is in force");
  }

  LimitChange withoutRepeats() {
    return new LimitChange(kind, edits.stream().filter(Edit::changesAnything).toList(), length);
  }

  List<Limit> records() {
    return edits.stream().map(Edit::record).toList();
  }

  /** Every portfolio and pattern that its limits are on, before and after. */
  List<String> portfolios() {
    return edits.stream()
        .flatMap(edit -> Stream.concat(edit.from.records().stream(), Stream.of(edit.record)))
        .filter(limit -> !limit.removed())
        .map(Limit::portfolio)
        .distinct()
        .sorted()
        .toList();
  }

  /** Names each version that it starts from or passes through, so that no other change can. */
  List<String> versions() {
    Map<String, Long> made = new HashMap<>();
    return withoutRepeats().edits.stream()
        .map(Edit::from)
        .map(from -> (from.changes() + made.merge(from.id(), 1L, Long::sum) - 1) + "|" + from.id())
        .toList();
  }
}
