package io.lowtide.web.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Durations;
import io.lowtide.config.UserText;
import io.lowtide.engine.input.Input;
import io.lowtide.limits.Limit;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedStatus;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.Statuses;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A change is a record on the limits topic like any other. The engine audits it. */
record LimitRoutes(ReadModel view, LimitWriter writer) {
  private static final Duration LONGEST_RAISE = Duration.ofDays(366);

  void addTo(Routes routes) {
    routes.get("limits", this::list, "id", "slices");
    routes.post("limits", Right.CHANGE, this::set);
    routes.delete("limits", Right.CHANGE, this::remove, "id", "revision", "comment");
    routes.post("limits/raise", Right.CHANGE, this::raise);
  }

  private void list(Request request) {
    String only = request.optional("id");
    if (only != null && view.limits().records(only).isEmpty()) {
      throw Refusal.notFound("id", only);
    }
    int mostSlices = mostSlices(request);
    Map<String, List<PublishedStatus>> statuses =
        view.risk().statuses(null).stream().collect(Collectors.groupingBy(PublishedStatus::limit));
    ObjectNode json = JsonTrees.record();
    ArrayNode limits = json.putArray("limits");
    for (String id : only == null ? view.limits().ids() : List.of(only)) {
      List<PublishedStatus> its = statuses.getOrDefault(id, List.of());
      ObjectNode limit = describe(id);
      ArrayNode listed = limit.putArray("statuses");
      Statuses.worstSlices(its, mostSlices)
          .forEach(status -> listed.addRawValue(new RawValue(status.text())));
      ObjectNode counts = limit.putObject("sliceCounts");
      Statuses.grouped(its).stream()
          .filter(slices -> slices.get(0).slice() != null)
          .forEach(slices -> counts.set(slices.get(0).portfolio(), Statuses.counts(slices)));
      limits.add(limit);
    }
    request.answer(json);
  }

  /** How many of each limit's slices the caller wants on each portfolio. */
  static int mostSlices(Request request) {
    String text = request.optional("slices");
    if (text != null && !text.matches("[1-9]\\d{0,8}")) {
      throw Refusal.bad("slices", "must be a whole number of at least 1");
    }
    return text == null ? Integer.MAX_VALUE : Integer.parseInt(text);
  }

  private void set(Request request) {
    ObjectNode body =
        request.body(
            Stream.concat(LimitCsv.COLUMNS.stream(), Stream.of("removed", "revision", "comment"))
                .toArray(String[]::new));
    Limit limit = decode(view, body);
    if (limit.removed() && isCurrent(limit.id(), body) && view.limits().reflects(limit)) {
      throw new Refusal(HttpStatus.NOT_FOUND, "id has no record with this validFrom and validTo");
    }
    write(request, limit.id(), body, List.of(limit));
  }

  /** Removes the records of lowest precedence first, so that none comes into force meanwhile. */
  private void remove(Request request) {
    String id = request.required("id");
    List<Limit> records = view.limits().records(id);
    ObjectNode given =
        JsonTrees.object()
            .put("comment", request.optional("comment"))
            .put("revision", request.optional("revision"));
    if (records.isEmpty() && isCurrent(id, given)) {
      throw Refusal.notFound("id", id);
    }
    write(request, id, given, records.stream().map(LimitCsv::removalOf).toList());
  }

  /**
   * Gives another threshold for a time: a lower one, to ease a floor. It ends by the engine's
   * clock, and starts at a time that every partition has passed.
   */
  private void raise(Request request) {
    ObjectNode body = request.body("id", "threshold", "for", "revision", "comment");
    String id = Request.text(body, "id");
    Duration length =
        Durations.parse(Request.text(body, "for"))
            .filter(given -> given.toSeconds() > 0 && given.compareTo(LONGEST_RAISE) <= 0)
            .orElseThrow(
                () ->
                    Refusal.bad("for", "must be a duration such as 30m or 4h, of at most a year"));
    long now = view.heartbeats().now();
    Limit current = view.limits().inForce(id, now);
    if (current == null) {
      throw new Refusal(
          HttpStatus.NOT_FOUND, "id " + UserText.quote(id) + " names no limit that is in force");
    }
    double threshold =
        decode(view, record(current).set("threshold", body.get("threshold"))).threshold();
    long marketTime = view.heartbeats().marketTime();
    long from = Math.max(marketTime == Nanos.NONE ? now : marketTime, current.validFrom() + 1);
    write(request, id, body, List.of(current.during(from, now + length.toNanos(), threshold)));
  }

  static Limit decode(ReadModel view, JsonNode record) {
    try {
      return new InputDecoder(view.config()).decodeLimit(JsonTrees.bytes(record));
    } catch (BadRecordException bad) {
      throw new Refusal(HttpStatus.BAD_REQUEST, bad.reason());
    }
  }

  /** Null if the caller gives none. */
  static @Nullable Long revision(JsonNode given) {
    if (!given.hasNonNull("revision")) {
      return null;
    }
    String text = given.get("revision").asText();
    if (!text.matches("-?\\d{1,18}")) {
      throw Refusal.bad("revision", "must be a whole number");
    }
    return Long.valueOf(text);
  }

  private boolean isCurrent(String id, JsonNode given) {
    Long revision = revision(given);
    return revision == null || revision == view.limits().revision(id);
  }

  private void write(Request request, String id, JsonNode given, List<Limit> records) {
    writer.write(id, records, request.note(given), revision(given));
    request.answerOnce(
        () -> records.stream().allMatch(view.limits()::reflects),
        () -> JsonTrees.record().setAll(describe(id)));
  }

  private ObjectNode describe(String id) {
    // The revision is read first, so that it is never newer than the records.
    ObjectNode json = JsonTrees.object().put("id", id).put("revision", view.limits().revision(id));
    Limit inForce = view.limits().inForce(id, view.heartbeats().now());
    json.set("inForce", inForce == null ? null : record(inForce));
    json.putArray("records")
        .addAll(view.limits().records(id).stream().map(LimitRoutes::record).toList());
    return json;
  }

  static ObjectNode record(Limit limit) {
    return JsonTrees.parse(InputEncoder.encode(new Input.OfLimit(limit)));
  }
}
