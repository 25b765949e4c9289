package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.engine.input.Input;
import io.lowtide.limits.Limit;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.PublishedStatus;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.Statuses;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A change is a record on the limits topic like any other. The engine audits it. */
public record LimitRoutes(ReadModel view, Proposer proposer) {
  public void addTo(Routes routes) {
    routes.get("limits", this::list, "id", "slices");
    routes.post("limits", Right.CHANGE, this::set);
    routes.delete("limits", Right.CHANGE, this::remove, "id", "revision", "comment");
    routes.post("limits/raise", Right.CHANGE, this::raise);
  }

  private void list(Request request) {
    LimitRights rights = new LimitRights(view, request.caller());
    String only = request.optional("id");
    if (only != null && rights.known(only).records().isEmpty()) {
      throw Refusal.notFound("id", only);
    }
    int mostSlices = mostSlices(request);
    Map<String, List<PublishedStatus>> statuses =
        view.risk().statuses(null).stream()
            .filter(status -> request.caller().reads(status.portfolio()))
            .collect(Collectors.groupingBy(PublishedStatus::limit));
    ObjectNode json = JsonTrees.record();
    ArrayNode limits = json.putArray("limits");
    for (LimitVersion version :
        only == null ? view.limits().versions() : List.of(rights.known(only))) {
      if (rights.isHidden(version)) {
        continue;
      }
      List<PublishedStatus> its = statuses.getOrDefault(version.id(), List.of());
      ObjectNode limit = describe(rights, version);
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
  public static int mostSlices(Request request) {
    String text = request.optional("slices");
    if (text != null && !text.matches("[1-9]\\d{0,8}")) {
      throw Refusal.bad("slices", "must be a whole number of at least 1");
    }
    return text == null ? Integer.MAX_VALUE : Integer.parseInt(text);
  }

  private void set(Request request) {
    ObjectNode body =
        request.body(
            Stream.concat(
                    LimitCsv.COLUMNS.stream(), Stream.of("removed", "raise", "revision", "comment"))
                .toArray(String[]::new));
    Limit limit = decode(view, body);
    if (!limit.removed()) {
      request.require(Right.CHANGE, limit.portfolio());
    }
    LimitVersion present = toChange(request, limit.id(), body, !limit.removed());
    if (limit.removed() && present.reflects(limit)) {
      throw new Refusal(HttpStatus.NOT_FOUND, "id has no record with this validFrom and validTo");
    }
    List<LimitChange.Edit> edits =
        LimitChange.edits(present, List.of(limit), view.heartbeats().now());
    submit(
        request,
        body,
        new LimitChange(
            limit.removed() ? LimitChange.Kind.REMOVE : LimitChange.Kind.SET, edits, null));
  }

  /** Removes the records of lowest precedence first, so that none comes into force meanwhile. */
  private void remove(Request request) {
    String id = request.required("id");
    ObjectNode given =
        JsonTrees.object()
            .put("comment", request.optional("comment"))
            .put("revision", request.optional("revision"));
    LimitVersion present = toChange(request, id, given, false);
    if (present.records().isEmpty()) {
      throw Refusal.notFound("id", id);
    }
    List<Limit> removals = present.records().stream().map(Limit::removal).toList();
    submit(
        request,
        given,
        new LimitChange(
            LimitChange.Kind.REMOVE,
            LimitChange.edits(present, removals, view.heartbeats().now()),
            null));
  }

  private void raise(Request request) {
    ObjectNode body = request.body("id", "threshold", "for", "revision", "comment");
    String length = Request.text(body, "for");
    LimitVersion present = toChange(request, Request.text(body, "id"), body, false);
    submit(request, body, LimitChange.raise(view, present, body.get("threshold"), length));
  }

  /**
   * The limit, if the caller may change it and gives no revision but its own.
   *
   * @param mayBeNew the request can make the limit, and so must not take a hidden one for none
   */
  private LimitVersion toChange(Request request, String id, JsonNode given, boolean mayBeNew) {
    LimitRights rights = new LimitRights(view, request.caller());
    Long revision = revision(given);
    // Another instance may have shown the caller more than this one has read.
    Request.await(() -> revision == null || revision <= rights.known(id).changes());
    LimitVersion present = mayBeNew ? view.limits().version(id) : rights.known(id);
    rights.requireChange(present);
    if (revision != null && revision != present.revision()) {
      throw LimitWriter.conflict(request, present, revision == 0);
    }
    return present;
  }

  private void submit(Request request, JsonNode given, LimitChange change) {
    LimitRights rights = new LimitRights(view, request.caller());
    String id = change.records().get(0).id();
    proposer.submit(
        request,
        change,
        request.note(given),
        revision(given) != null,
        () -> JsonTrees.record().setAll(describe(rights, rights.known(id))));
  }

  private ObjectNode describe(LimitRights rights, LimitVersion limit) {
    List<Limit> visible = rights.visible(limit);
    Function<@Nullable Limit, @Nullable JsonNode> shown =
        record -> record != null && visible.contains(record) ? record(record, limit) : null;
    long now = view.heartbeats().now();
    ObjectNode json = JsonTrees.object().put("id", limit.id()).put("revision", limit.revision());
    json.set("inForce", shown.apply(limit.inForceAt(now)));
    json.set("standing", shown.apply(limit.schedule().standingAt(now)));
    visible.stream().map(shown).forEach(json.putArray("records")::add);
    return json.put("mayChange", rights.may(Right.CHANGE, limit));
  }

  public static Limit decode(ReadModel view, JsonNode record) {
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

  /** It says whether it is a raise. */
  static ObjectNode record(Limit record, LimitVersion of) {
    return of.schedule().isRaise(record) ? record(record).put("raise", true) : record(record);
  }

  static ObjectNode record(Limit limit) {
    return JsonTrees.parse(InputEncoder.encode(new Input.OfLimit(limit)));
  }
}
