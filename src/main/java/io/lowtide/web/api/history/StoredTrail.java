package io.lowtide.web.api.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.history.Trail;
import io.lowtide.market.Nanos;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The audit entries and incidents that history holds, a page at a time, newest first. */
public record StoredTrail(ReadModel view, Backend backend) {
  private static final int ENTRIES_A_PAGE = 500;
  private static final int INCIDENTS_A_PAGE = 200;

  public static boolean isAskedFor(Request request) {
    return request.optional("before") != null;
  }

  public ObjectNode entries(Request request) {
    Trail.Page<JsonNode> page =
        backend
            .history()
            .trail()
            .entriesBefore(before(request), ENTRIES_A_PAGE, request.visible()::seesEntry);
    ObjectNode json = JsonTrees.record().put("earlier", JsonTrees.time(page.earlier()));
    json.putArray("entries").addAll(page.items());
    return json;
  }

  public ObjectNode incidents(Request request) {
    Trail.Page<List<JsonNode>> page =
        backend
            .history()
            .trail()
            .incidentsBefore(before(request), INCIDENTS_A_PAGE, request.caller()::reads);
    ObjectNode json = JsonTrees.record().put("earlier", JsonTrees.time(page.earlier()));
    json.putArray("incidents")
        .addAll(
            page.items().stream().map(this::describe).map(request.visible()::incident).toList());
    return json;
  }

  /** Null if history is off or does not have it. */
  public @Nullable ObjectNode incident(String id) {
    return view.config().history().enabled()
        ? backend.history().trail().incident(id).map(this::describe).orElse(null)
        : null;
  }

  /**
   * Memory has the latest word on an incident that has not closed in history. If memory does not
   * know it, its topics were deleted while it was open, and nothing will ever close it.
   */
  ObjectNode describe(List<JsonNode> entries) {
    ObjectNode stored = view.incidents().describe(entries);
    if (!stored.path("open").asBoolean()) {
      return stored;
    }
    ObjectNode live = view.incidents().get(stored.path("incidentId").asText());
    return live != null && live.path("history").path(0).equals(entries.get(0))
        ? live
        : stored.put("open", false).put("overdue", false).putNull("durationSeconds");
  }

  /** An empty value asks for the newest page. */
  private long before(Request request) {
    return "".equals(request.optional("before"))
        ? Nanos.NEVER
        : request.time("before", view.config().settings().session().timeZone());
  }
}
