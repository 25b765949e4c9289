package io.lowtide.web.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.market.Settings;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The routes that only show what has been published. */
record ReadRoutes(ReadModel view, Backend backend) {

  void addTo(Routes routes) {
    routes.get("desk", this::desk);
    routes.get("risk", this::risk, "portfolio", "slices");
    routes.get("history", this::history, "portfolio");
    routes.get("instrument", this::instrument, "symbol");
    routes.get("alerts", this::alerts);
    routes.get("audit", this::audit);
  }

  /** The user, settings and measures, which do not change while a page is open. */
  private void desk(Request request) {
    Settings settings = view.config().settings();
    ObjectNode json =
        JsonTrees.record()
            .put("user", request.caller().name())
            .put("mayChange", request.caller().may(Right.CHANGE))
            .put("notice", backend.notice())
            .put("bootstrapServers", backend.bootstrapServers())
            .put("topicPrefix", view.config().topics().prefix())
            .put("currency", settings.currency())
            .put(
                "timeZone",
                settings.session().timeZone().normalized().getId().replaceFirst("^Z$", "UTC"))
            .put("confidence", settings.model().confidence())
            .put("esConfidence", settings.model().esConfidence())
            .put("regulatoryDays", settings.model().regulatoryDays())
            .put("redemption", settings.model().redemption())
            .put("redemptionDays", settings.model().redemptionDays());
    ArrayNode measures = json.putArray("measures");
    List<Figure> figures =
        new ArrayList<>(Figure.all(List.copyOf(settings.model().scenarios().keySet())));
    figures.sort(Comparator.comparing(figure -> !figure.measure().ofPortfolio()));
    for (Figure figure : figures) {
      Measure measure = figure.measure();
      measures
          .addObject()
          .put("name", figure.field())
          .put("label", figure.label())
          .put("unit", measure.unit().name())
          .put("ofPortfolio", measure.ofPortfolio())
          .put("ofPosition", measure.ofPosition())
          .put("money", measure.isMoney());
    }
    request.answer(json);
  }

  private void risk(Request request) {
    String portfolio = request.optional("portfolio");
    request.answer(
        view.risk()
            .report(portfolio == null ? null : known(portfolio), LimitRoutes.mostSlices(request)));
  }

  private void history(Request request) {
    request.answer(view.history().of(known(request.required("portfolio"))));
  }

  private void instrument(Request request) {
    String symbol = request.required("symbol");
    DashboardRecord.Liquidity liquidity = view.liquidity().of(symbol);
    List<ObjectNode> positions = view.risk().positionsIn(symbol);
    if (liquidity == null && positions.isEmpty()) {
      throw Refusal.notFound("symbol", symbol);
    }
    ObjectNode json = JsonTrees.record().put("symbol", symbol);
    json.set("now", liquidity == null ? null : reading(liquidity.now()));
    json.putArray("today")
        .addAll(
            liquidity == null
                ? List.of()
                : liquidity.today().stream().map(ReadRoutes::reading).toList());
    json.putArray("alerts")
        .addAll(
            view.liquidity().active().stream()
                .filter(alert -> alert.path("symbol").asText().equals(symbol))
                .map(view.liquidity()::withHolders)
                .toList());
    json.putArray("positions").addAll(positions);
    request.answer(json);
  }

  private void alerts(Request request) {
    ObjectNode json = JsonTrees.record();
    json.putArray("active")
        .addAll(view.liquidity().active().stream().map(view.liquidity()::withHolders).toList());
    json.putArray("recent").addAll(view.liquidity().recent().newestFirst().toList());
    request.answer(json);
  }

  private void audit(Request request) {
    ObjectNode json = JsonTrees.record().put("count", view.audit().count());
    json.putArray("entries").addAll(view.audit().newestFirst().toList());
    request.answer(json);
  }

  private String known(String portfolio) {
    if (!view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    return portfolio;
  }

  private static ObjectNode reading(DashboardRecord.Reading reading) {
    return JsonTrees.object()
        .put("ts", JsonTrees.time(reading.time()))
        .put("spread", JsonTrees.known(reading.spread()))
        .put("usualSpread", JsonTrees.known(reading.usualSpread()))
        .put("volume", JsonTrees.known(reading.volume()))
        .put("usualVolume", JsonTrees.known(reading.usualVolume()));
  }
}
