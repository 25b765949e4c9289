package io.lowtide.web.api.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.limits.Limit;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Exports the limits as a file, and imports one. */
public record LimitFileRoutes(ReadModel view, Proposer proposer) {
  private static final int MOST_BYTES = 2 << 20;
  private static final int MOST_ERRORS = 100;
  private static final int MOST_CHANGES = 10_000;

  public void addTo(Routes routes) {
    routes.get("limits/export", this::export);
    routes.post("limits/import", Right.CHANGE, this::importFile);
  }

  private void export(Request request) {
    List<Limit> readable =
        view.limits().all().stream()
            .filter(limit -> request.caller().reads(limit.portfolio()))
            .toList();
    request
        .http()
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"limits.csv\"")
        .result(LimitCsv.write(readable).getBytes(UTF_8));
  }

  /**
   * Says what the file would change. With {@code apply} it makes the changes, if no line is bad.
   */
  private void importFile(Request request) {
    ObjectNode body =
        request.body(MOST_BYTES, "csv", "apply", "removeOthers", "revision", "comment");
    boolean apply = isSet(body, "apply");
    boolean removeOthers = isSet(body, "removeOthers");
    LimitCsv file = LimitCsv.read(Request.text(body, "csv"), new InputDecoder(view.config()));
    ObjectNode json = JsonTrees.record();
    // The revision is read before the limits, so that a preview's is never newer than they are.
    long revision = view.limits().revision(request.caller()::reads);
    json.put("revision", revision).put("applied", apply);
    LimitChange change = new LimitImport(view, request, file, json).compare(removeOthers);
    file.problems().sort(Comparator.comparingLong(LimitCsv.Problem::line));
    json.put("errorCount", file.problems().size());
    ArrayNode errors = json.putArray("errors");
    file.problems().stream()
        .limit(MOST_ERRORS)
        .forEach(each -> errors.addObject().put("line", each.line()).put("error", each.reason()));
    file.ignored().forEach(json.putArray("ignoredColumns")::add);
    if (!apply) {
      request.answer(json);
      return;
    }
    if (!file.problems().isEmpty()) {
      LimitCsv.Problem first = file.problems().get(0);
      throw Refusal.bad(
          "csv", "line %d: %s; nothing was changed".formatted(first.line(), first.reason()));
    }
    if (change.edits().size() > MOST_CHANGES) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE,
          "csv changes over " + MOST_CHANGES + " records; import it in parts");
    }
    if (Objects.requireNonNullElse(LimitRoutes.revision(body), revision)
        != view.limits().revision(request.caller()::reads)) {
      throw new Refusal(
          HttpStatus.CONFLICT, "revision is out of date: limits have changed since the preview");
    }
    proposer.submit(request, change, request.note(body), true, () -> json);
  }

  private static boolean isSet(ObjectNode body, String field) {
    if (body.hasNonNull(field) && !body.get(field).isBoolean()) {
      throw Refusal.bad(field, "must be true or false");
    }
    return body.path(field).asBoolean();
  }
}
