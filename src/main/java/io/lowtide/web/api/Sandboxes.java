package io.lowtide.web.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.MarketState;
import io.lowtide.analysis.whatif.Sandbox;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.market.Nanos;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.Desk;
import io.lowtide.web.view.Heartbeats;
import io.lowtide.web.view.Trees;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** Makes sandboxes from what has been published, one at a time: each takes memory and a core. */
final class Sandboxes {
  private static final int MOST_WAITING = 16;

  private final Desk desk;
  private final Semaphore places = new Semaphore(MOST_WAITING);

  Sandboxes(Desk desk) {
    this.desk = desk;
  }

  <T> T use(MarketState market, Collection<String> portfolios, Function<Sandbox, T> trial) {
    if (!places.tryAcquire()) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "this instance already has " + MOST_WAITING + " trials waiting");
    }
    try {
      synchronized (this) {
        return trial.apply(of(market, portfolios));
      }
    } finally {
      places.release();
    }
  }

  private Sandbox of(MarketState market, Collection<String> portfolios) {
    Heartbeats heartbeats = desk.heartbeats();
    Sandbox sandbox =
        new Sandbox(
            desk.config().settings(),
            market,
            heartbeats.staleClock(),
            heartbeats.isLoadingCorrelations());
    List<Limit> inForce = desk.limits().inForce(heartbeats.now());
    for (String name : portfolios) {
      JsonNode risk = desk.risk().portfolio(name);
      Map<String, LimitState> states = new HashMap<>();
      desk.risk()
          .limits(name)
          .forEach(
              status ->
                  states.put(
                      status.path("limit").asText(),
                      LimitState.valueOf(status.path("state").asText())));
      sandbox.add(
          name,
          risk == null ? Nanos.NONE : Trees.time(risk, "ts"),
          desk.risk().quantities(name),
          inForce.stream()
              .filter(limit -> limit.covers(name))
              .map(limit -> new Sandbox.Cap(limit.on(name), states.get(limit.id())))
              .toList());
    }
    return sandbox;
  }
}
