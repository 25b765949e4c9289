package io.lowtide.web.api.limits;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.limits.Limit;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.ReadModel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Compares a file with the limits that the caller may see. A line that they may not write is added
 * to the file's problems.
 *
 * @param json takes the lists of differences
 */
record LimitImport(ReadModel view, Request request, LimitCsv file, ObjectNode json) {
  LimitChange compare(boolean removeOthers) {
    List.of("added", "changed", "unchanged", "notInFile").forEach(json::putArray);
    LimitRights rights = new LimitRights(view, request.caller());
    Map<String, LimitVersion> versions = new TreeMap<>();
    view.limits().versions().forEach(version -> versions.put(version.id(), version));
    Map<String, List<Limit>> changes = new LinkedHashMap<>();
    Set<Limit> inFile = new HashSet<>();
    for (LimitCsv.Row row : file.rows()) {
      Limit limit = row.limit();
      inFile.add(limit.removal());
      LimitVersion present = versions.computeIfAbsent(limit.id(), view.limits()::version);
      if (present.reflects(limit) && rights.may(Right.READ, present)) {
        entry("unchanged", limit).put("line", row.line());
      } else if (isAllowed(row, rights, present)) {
        difference(present, limit).put("line", row.line());
        changes.computeIfAbsent(limit.id(), id -> new ArrayList<>()).add(limit);
      }
    }
    for (LimitVersion present : versions.values()) {
      for (Limit limit : present.records()) {
        if (!inFile.contains(limit.removal()) && rights.may(Right.CHANGE, present)) {
          entry("notInFile", limit).set("before", LimitRoutes.record(limit, present));
          if (removeOthers) {
            changes.computeIfAbsent(limit.id(), id -> new ArrayList<>()).add(limit.removal());
          }
        }
      }
    }
    List<LimitChange.Edit> edits = new ArrayList<>();
    changes.forEach(
        (id, records) -> {
          LimitVersion present = requireNonNull(versions.get(id));
          List<LimitChange.Edit> its = LimitChange.edits(present, records, view.heartbeats().now());
          its.stream().skip(records.size()).forEach(raise -> difference(present, raise.record()));
          edits.addAll(its);
        });
    return new LimitChange(LimitChange.Kind.IMPORT, edits, null);
  }

  private boolean isAllowed(LimitCsv.Row row, LimitRights rights, LimitVersion present) {
    try {
      if (!row.limit().removed()) {
        request.require(Right.CHANGE, row.limit().portfolio());
      }
      rights.requireChange(present);
      return true;
    } catch (Refusal refused) {
      file.problems().add(new LimitCsv.Problem(row.line(), String.valueOf(refused.getMessage())));
      return false;
    }
  }

  private ObjectNode difference(LimitVersion present, Limit after) {
    Limit before = present.schedule().replacedBy(after);
    ObjectNode entry = entry(before == null ? "added" : "changed", after);
    entry.set("before", before == null ? null : LimitRoutes.record(before, present));
    return entry.set("after", after.removed() ? null : LimitRoutes.record(after));
  }

  private ObjectNode entry(String list, Limit limit) {
    return json.withArrayProperty(list).addObject().put("id", limit.id());
  }
}
