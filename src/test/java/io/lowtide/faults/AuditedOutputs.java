package io.lowtide.faults;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import io.lowtide.alerts.LiquidityAlert;
import io.lowtide.engine.Outputs;
import io.lowtide.engine.input.Reject;
import io.lowtide.limits.LimitEvent;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.measures.PositionRisk;
import io.lowtide.records.output.AlertJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.RiskJson;
import java.util.concurrent.Executor;

/** Gives an auditor what a task would publish, once the task has committed. */
record AuditedOutputs(Auditor auditor, String currency, Executor atCommit) implements Outputs {
  @Override
  public void portfolio(PortfolioRisk risk) {
    String name = risk.portfolio();
    for (PositionRisk each : risk.positions()) {
      publish(
          "position-risk",
          name + '|' + each.symbol(),
          RiskJson.position(JsonRecords.time(risk.time()), name, each));
    }
    publish("portfolio-risk", name, RiskJson.portfolio(risk, currency));
  }

  @Override
  public void positionClosed(String portfolio, String symbol) {
    publish("position-risk", portfolio + '|' + symbol, null);
  }

  @Override
  public void portfolioForgotten(String portfolio) {
    publish("portfolio-risk", portfolio, null);
  }

  @Override
  public void event(LimitEvent event) {
    publish("limit-events", event.status().limit().id(), LimitJson.event(event));
  }

  @Override
  public void alert(LiquidityAlert alert) {
    publish("liquidity-alerts", alert.symbol(), AlertJson.alert(alert));
  }

  @Override
  public void reject(Reject reject) {
    if (!reject.reason().contains("engine.bookDays")) {
      throw new AssertionError("a good record was rejected: " + reject.reason());
    }
    publish("rejects", "", json -> json.writeStringField("reason", reject.reason()));
  }

  private void publish(String topic, String key, JsonRecords.Body body) {
    JsonNode value = body == null ? null : Json.parse(JsonRecords.record(body));
    atCommit.execute(() -> auditor.take("lowtide." + topic, key, value));
  }
}
