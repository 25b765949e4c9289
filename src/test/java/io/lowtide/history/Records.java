package io.lowtide.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.market.Nanos;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.Content;
import io.lowtide.storage.history.HistoryRecord.Occasion;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Records for history, made by hand. */
public final class Records {
  private Records() {}

  public static long at(String time) {
    return Nanos.of(Instant.parse(time));
  }

  /** Its VaR is half its OAMLR, and its limit 100. */
  public static HistoryRecord.Minute minute(
      String portfolio, long time, double oamlr, boolean inDoubt) {
    return new HistoryRecord.Minute(
        portfolio,
        time,
        time,
        (int) (time / Nanos.DAY),
        inDoubt,
        List.of(),
        Map.of("oamlr", oamlr, "var", oamlr / 2),
        100,
        0,
        null);
  }

  /** With one position, whose quantity is the OAMLR. The date is that in UTC. */
  public static List<HistoryRecord> storedTime(
      String portfolio, Occasion occasion, long time, int oamlr) {
    return storedTime(portfolio, occasion, time, oamlr, false);
  }

  public static List<HistoryRecord> storedTime(
      String portfolio, Occasion occasion, long time, int oamlr, boolean inDoubt) {
    ObjectNode risk =
        object().put("portfolio", portfolio).put("complete", true).put("oamlr", oamlr);
    ObjectNode page = object();
    page.putArray("positions")
        .addObject()
        .put("portfolio", portfolio)
        .put("symbol", "IBM")
        .put("quantity", oamlr);
    return List.of(
        new HistoryRecord.Part(portfolio, occasion, time, Content.POSITIONS, 0, bytes(page)),
        new HistoryRecord.StoredTime(
            portfolio,
            occasion,
            time,
            (int) (time / Nanos.DAY),
            occasion == Occasion.INCIDENT ? time : Nanos.NONE,
            bytes(risk),
            inDoubt,
            Map.of(Content.POSITIONS, 1)));
  }

  /** An entry about an incident of the limit {@code cap}; its market time is its own. */
  public static byte[] entry(
      long time, String action, String incident, String portfolio, String comment) {
    String ts = Nanos.toInstant(time).toString();
    ObjectNode entry =
        object()
            .put("schemaVersion", 1)
            .put("ts", ts)
            .put("action", action)
            .put("changedBy", "trader")
            .put("comment", comment)
            .put("limit", "cap")
            .put("incidentId", incident)
            .putNull("before");
    entry
        .putObject("after")
        .put("ts", ts)
        .put("incidentId", incident)
        .put("limit", "cap")
        .put("portfolio", portfolio)
        .put("measure", "oamlr")
        .put("state", action.equals("INCIDENT_CLOSED") ? "OK" : "BREACH")
        .put("cause", "MARKET")
        .put("value", 120)
        .put("threshold", 100)
        .put("utilisation", 1.2)
        .put("peakUtilisation", 1.3)
        .putArray("topContributors");
    return bytes(entry);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  private static byte[] bytes(ObjectNode json) {
    return json.toString().getBytes(UTF_8);
  }
}
