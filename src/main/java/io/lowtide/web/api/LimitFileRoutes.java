package io.lowtide.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.limits.Limit;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Exports the limits as a file, and imports one. */
record LimitFileRoutes(ReadModel view, LimitWriter writer) {
  private static final int MOST_BYTES = 2 << 20;
  private static final int MOST_ERRORS = 100;

  void addTo(Routes routes) {
    routes.get("limits/export", this::export);
    routes.post("limits/import", Right.CHANGE, this::importFile);
  }

  private void export(Request request) {
    request
        .http()
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"limits.csv\"")
        .result(LimitCsv.write(view.limits().all()).getBytes(UTF_8));
  }

  /**
   * Says what the file would change. With {@code apply} it makes the changes, if no line is bad.
   */
  private void importFile(Request request) {
    ObjectNode body =
        request.body(MOST_BYTES, "csv", "apply", "removeOthers", "revision", "comment");
    boolean apply = isSet(body, "apply");
    boolean removeOthers = isSet(body, "removeOthers");
    long revision = view.limits().revision();
    LimitCsv file = LimitCsv.read(Request.text(body, "csv"), new InputDecoder(view.config()));
    if (apply && !file.problems().isEmpty()) {
      LimitCsv.Problem first = file.problems().get(0);
      throw Refusal.bad(
          "csv", "line %d: %s; nothing was changed".formatted(first.line(), first.reason()));
    }
    ObjectNode json = JsonTrees.record().put("revision", revision).put("applied", apply);
    json.put("errorCount", file.problems().size());
    ArrayNode errors = json.putArray("errors");
    file.problems().stream()
        .limit(MOST_ERRORS)
        .forEach(each -> errors.addObject().put("line", each.line()).put("error", each.reason()));
    file.ignored().forEach(json.putArray("ignoredColumns")::add);
    List<Limit> changes = compare(file, removeOthers, json);
    if (apply) {
      writer.writeAll(
          changes,
          request.note(body),
          Objects.requireNonNullElse(LimitRoutes.revision(body), revision));
      request.answerOnce(() -> changes.stream().allMatch(view.limits()::reflects), () -> json);
    } else {
      request.answer(json);
    }
  }

  /** Lists the differences in the answer, and returns the records that would make them. */
  private List<Limit> compare(LimitCsv file, boolean removeOthers, ObjectNode json) {
    Map<Limit, Limit> present = new LinkedHashMap<>();
    view.limits().all().forEach(limit -> present.put(LimitCsv.removalOf(limit), limit));
    List.of("added", "changed", "unchanged", "notInFile").forEach(json::putArray);
    List<Limit> changes = new ArrayList<>();
    for (LimitCsv.Row row : file.rows()) {
      Limit after = row.limit().removed() ? null : row.limit();
      Limit before = present.remove(LimitCsv.removalOf(row.limit()));
      boolean same = Objects.equals(before, after);
      ObjectNode entry =
          json.withArrayProperty(same ? "unchanged" : before == null ? "added" : "changed")
              .addObject();
      entry.put("id", row.limit().id()).put("line", row.line());
      if (!same) {
        entry.set("before", before == null ? null : LimitRoutes.record(before));
        entry.set("after", after == null ? null : LimitRoutes.record(after));
        changes.add(row.limit());
      }
    }
    present.forEach(
        (removal, limit) -> {
          json.withArrayProperty("notInFile")
              .addObject()
              .put("id", limit.id())
              .set("before", LimitRoutes.record(limit));
          if (removeOthers) {
            changes.add(removal);
          }
        });
    return changes;
  }

  private static boolean isSet(ObjectNode body, String field) {
    if (body.hasNonNull(field) && !body.get(field).isBoolean()) {
      throw Refusal.bad(field, "must be true or false");
    }
    return body.path(field).asBoolean();
  }
}
