package io.lowtide.web.api.trial;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.Previews;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Spelling;
import io.lowtide.config.UserText;
import io.lowtide.limits.Limit;
import io.lowtide.market.ModelSettings;
import io.lowtide.measures.Redemption;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.limits.LimitCsv;
import io.lowtide.web.api.limits.LimitRoutes;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedStatus;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.Statuses;
import java.util.List;
import org.apache.commons.lang3.math.NumberUtils;

/** A limit that is not saved yet, and a redemption, each tried on a copy of the portfolios. */
public final class PreviewRoutes {
  private static final int MOST_PORTFOLIOS = 50;
  private static final int MOST_STATUSES = 100;

  private final ReadModel view;
  private final SandboxQueue sandboxes;

  public PreviewRoutes(ReadModel view, Backend backend) {
    this.view = view;
    sandboxes = new SandboxQueue(view, backend);
  }

  public void addTo(Routes routes) {
    routes.post("limits/preview", Right.READ, this::limit);
    routes.get("redemption", this::redemption, "portfolio", "size", "days");
  }

  private void limit(Request request) {
    ObjectNode body = request.body(LimitCsv.COLUMNS.toArray(String[]::new));
    Limit limit =
        LimitRoutes.decode(view, body.hasNonNull("id") ? body : body.put("id", "preview"));
    request.require(Right.READ, limit.portfolio());
    List<String> covered = view.risk().names().stream().filter(limit::covers).toList();
    List<String> tried = covered.stream().limit(MOST_PORTFOLIOS).toList();
    List<PublishedStatus> statuses =
        sandboxes.use(
            () -> tried,
            (sandbox, reserved) ->
                tried.stream()
                    .flatMap(name -> Previews.statuses(sandbox, limit.on(name)))
                    .map(
                        status ->
                            PublishedStatus.read(JsonRecords.record(LimitJson.status(status))))
                    .sorted(PublishedStatus.WORST_FIRST)
                    .toList());
    ObjectNode json =
        JsonTrees.record()
            .put("portfolioCount", covered.size())
            .put("portfoliosTried", tried.size());
    if (covered.isEmpty() && !request.visible().names().isEmpty()) {
      json.put("nearestPortfolio", Spelling.nearest(limit.portfolio(), request.visible().names()));
    }
    json.set("counts", Statuses.counts(statuses));
    json.putArray("statuses")
        .addAll(statuses.stream().limit(MOST_STATUSES).map(PublishedStatus::json).toList());
    request.answer(json);
  }

  private void redemption(Request request) {
    ModelSettings model = view.config().settings().model();
    String name = request.required("portfolio");
    request.require(Right.READ, name);
    double size = number(request, "size", model.redemption());
    double days = number(request, "days", model.redemptionDays());
    if (!(size > 0 && size <= 1)) {
      throw Refusal.bad("size", "must be a number above 0 and at most 1; 20% is 0.2");
    }
    if (!(days >= 1 && days <= 365)) {
      throw Refusal.bad("days", "must be a number from 1 to 365");
    }
    ObjectNode risk = view.risk().portfolio(name);
    if (risk == null) {
      throw Refusal.notFound("portfolio", name);
    }
    if (!risk.hasNonNull("nav")) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "portfolio "
              + UserText.quote(name)
              + " has no NAV; state one, or give its cash as a position");
    }
    ObjectNode json = JsonTrees.record().put("size", size).put("days", days);
    json.setAll(risk.retain("ts", "portfolio", "currency", "complete", "flags"));
    request.answer(
        sandboxes.<JsonNode>use(
            () -> List.of(name),
            (sandbox, reserved) -> {
              for (String market : List.of("normal", "severe")) {
                Redemption redemption =
                    Previews.redemption(sandbox, name, size, market.equals("severe"));
                if (redemption == null) {
                  throw Refusal.bad("portfolio", UserText.quote(name) + " holds nothing");
                }
                json.set(market, RedemptionJson.of(redemption, days));
              }
              return json.put(
                  "trusted",
                  Previews.isSound(sandbox, name) && request.visible().incompleteLoadCount() == 0);
            }));
  }

  private static double number(Request request, String name, double absent) {
    String text = request.optional(name);
    return text == null ? absent : NumberUtils.toDouble(text, Double.NaN);
  }
}
