package io.lowtide.web.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.Scope;
import io.lowtide.doubts.Doubt;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.history.StoredTimes;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.storage.history.HistoryRecord.Content;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Joins portfolios' stored times into one report, which says which times it is made of. */
public final class StoredReport {
  private static final Comparator<JsonNode> LIMITS_BY_NAME =
      Comparator.comparing((JsonNode status) -> status.path("limit").asText())
          .thenComparing(status -> status.path("portfolio").asText())
          .thenComparing(status -> status.path("slice").asText(""));

  private StoredReport() {}

  /**
   * @param times at least one, of portfolios within the scope, in order of name
   */
  public static ServedReport of(StoredTimes history, List<Stored> times, Scope scope) {
    ObjectNode head =
        JsonTrees.object()
            .put(
                "storedAt",
                JsonTrees.time(times.stream().mapToLong(Stored::time).max().orElseThrow()));
    ArrayNode sources = head.putArray("storedTimes");
    List<Supplier<String>> portfolios = new ArrayList<>();
    List<JsonNode> limits = new ArrayList<>();
    List<OpenDoubt> doubts = new ArrayList<>();
    for (Stored stored : times) {
      sources
          .addObject()
          .put("portfolio", stored.portfolio())
          .put("ts", JsonTrees.time(stored.time()))
          .put("occasion", stored.occasion().name());
      history.portfolio(stored).ifPresent(packed -> portfolios.add(() -> packed.get().toString()));
      limits.addAll(history.records(stored, Content.LIMITS));
      history.records(stored, Content.DOUBTS).forEach(doubt -> doubts.add(read(doubt)));
    }
    return new ServedReport(
        head,
        portfolios,
        limits.stream().sorted(LIMITS_BY_NAME).map(JsonNode::toString).toList(),
        ScopedReports.doubts(scope, OpenDoubt.merge(doubts), any -> true, any -> true));
  }

  /** What a scope may be told of the stored doubts of one portfolio within it. */
  public static List<OpenDoubt> doubts(List<JsonNode> stored, Scope scope) {
    return ScopedReports.doubts(
        scope, stored.stream().map(StoredReport::read).toList(), any -> true, any -> true);
  }

  private static OpenDoubt read(JsonNode doubt) {
    TreeSet<String> limits = new TreeSet<>();
    for (JsonNode limit : doubt.path("limits")) {
      limits.add(limit.path("portfolio").asText() + '|' + limit.path("limit").asText());
    }
    return new OpenDoubt(
        Doubt.valueOf(doubt.path("flag").asText()),
        doubt.path("symbol").textValue(),
        doubt.path("portfolio").textValue(),
        doubt.hasNonNull("since") ? JsonTrees.time(doubt, "since") : OpenDoubt.NOT_KNOWN,
        doubt.path("detail").asText(),
        doubt.path("dismissible").asBoolean(),
        limits);
  }
}
