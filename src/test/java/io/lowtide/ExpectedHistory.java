package io.lowtide;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.analysis.DataSet;
import io.lowtide.analysis.Report;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.RiskJson;
import io.lowtide.storage.history.HistoryRecord;
import io.lowtide.storage.history.HistoryRecord.Content;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks what an engine has sent for history against {@code report --at}. */
public final class ExpectedHistory {
  private final DataSet data;
  private final Settings settings;
  private final Map<Long, JsonNode> reports = new HashMap<>();

  public ExpectedHistory(DataSet data, Settings settings) {
    this.data = data;
    this.settings = settings;
  }

  /** The entries of one of the report's lists that are about a portfolio. */
  public JsonNode listAt(long time, String list, String portfolio) {
    JsonNode report =
        reports.computeIfAbsent(
            time,
            at ->
                Json.parse(
                    JsonRecords.record(
                        RiskJson.report(Report.of(data, settings, at, 0), settings.currency()))));
    ArrayNode its = JsonNodeFactory.instance.arrayNode();
    report
        .get(list)
        .valueStream()
        .filter(each -> each.get("portfolio").asText().equals(portfolio))
        .forEach(its::add);
    return its;
  }

  public void check(HistoryRecord.Minute minute) {
    JsonNode expected = listAt(minute.time(), "portfolios", minute.portfolio()).get(0);
    ObjectNode figures = JsonNodeFactory.instance.objectNode();
    minute.figures().forEach((name, x) -> figures.put(name, Double.isFinite(x) ? x : null));
    assertThat(figures.has("oamlr")).isTrue();
    assertThat(Json.differences(figures, expected))
        .as("%s at %s", minute.portfolio(), Nanos.toInstant(minute.time()))
        .isEmpty();
  }

  /** Its records, and the portfolio that its state gives. */
  public void check(KeptHistory history, HistoryRecord.StoredTime stored) {
    String name = stored.portfolio();
    String what = name + " at " + Nanos.toInstant(stored.time());
    JsonNode limits = listAt(stored.time(), "limits", name);
    assertThat(Json.differences(limits, history.listAt(stored, Content.LIMITS))).as(what).isEmpty();
    JsonNode expected = listAt(stored.time(), "portfolios", name).get(0);
    assertThat(Json.differences(expected, history.portfolioAt(stored))).as(what).isEmpty();
    Portfolio restored = history.stateAt(stored).restore(name, settings).get(name);
    Report again = new Report(List.of(restored.value()), List.of(), List.of());
    JsonNode json = Json.parse(JsonRecords.record(RiskJson.report(again, settings.currency())));
    assertThat(Json.differences(expected, json.at("/portfolios/0"), "ts")).as(what).isEmpty();
  }
}
