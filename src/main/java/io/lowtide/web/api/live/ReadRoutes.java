package io.lowtide.web.api.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lowtide.analysis.whatif.Previews;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.market.Instrument;
import io.lowtide.market.Settings;
import io.lowtide.measures.Figure;
import io.lowtide.measures.Measure;
import io.lowtide.records.output.DashboardRecord;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.history.StoredTrail;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The routes that only show what has been published. */
public record ReadRoutes(ReadModel view, Backend backend) {

  public void addTo(Routes routes) {
    routes.get("desk", this::desk);
    routes.get("instrument", this::instrument, "symbol");
    routes.get("alerts", this::alerts);
    routes.get("audit", this::audit, "before");
  }

  /** The user, settings and measures, which do not change while a page is open. */
  private void desk(Request request) {
    Settings settings = view.config().settings();
    ObjectNode json =
        JsonTrees.record()
            .put("user", request.caller().name())
            .put(
                "signedInBy",
                request.caller().isAnonymous() ? null : lowerCase(request.caller().proof()))
            .put("mayChange", request.caller().may(Right.CHANGE))
            .put("hasHistory", view.config().history().enabled())
            .put("fourEyes", view.config().access().fourEyes())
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
    ObjectNode rights = json.putObject("rights");
    for (Right right : EnumSet.complementOf(EnumSet.of(Right.NONE))) {
      request.caller().scope(right).roots().forEach(rights.putArray(lowerCase(right))::add);
    }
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

  private void instrument(Request request) {
    String symbol = request.required("symbol");
    DashboardRecord.Liquidity liquidity = view.liquidity().of(symbol);
    List<ObjectNode> positions = request.visible().positionsIn(symbol);
    if (positions.isEmpty() && (liquidity == null || !request.visible().holds(symbol))) {
      throw Refusal.notFound("symbol", symbol);
    }
    ObjectNode json = JsonTrees.record().put("symbol", symbol);
    Instrument known = Previews.instrument(backend.published(), symbol);
    String base = view.config().settings().currency();
    json.put("currency", known == null ? null : Objects.requireNonNullElse(known.currency(), base));
    json.set("now", liquidity == null ? null : reading(liquidity.now()));
    json.putArray("today")
        .addAll(
            liquidity == null
                ? List.of()
                : liquidity.today().stream().map(ReadRoutes::reading).toList());
    json.putArray("alerts")
        .addAll(
            request.visible().activeAlerts().stream()
                .filter(alert -> alert.path("symbol").asText().equals(symbol))
                .toList());
    json.putArray("positions").addAll(positions);
    request.answer(json);
  }

  private void alerts(Request request) {
    ObjectNode json = JsonTrees.record();
    json.putArray("active").addAll(request.visible().activeAlerts());
    json.putArray("recent").addAll(request.visible().recentAlerts());
    request.answer(json);
  }

  private void audit(Request request) {
    if (StoredTrail.isAskedFor(request)) {
      request.answer(new StoredTrail(view, backend).entries(request));
      return;
    }
    Scope scope = request.visible().scope();
    ObjectNode json = JsonTrees.record().put("count", view.audit().count(scope));
    json.putArray("entries").addAll(view.audit().newestFirst(scope).toList());
    request.answer(json);
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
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
