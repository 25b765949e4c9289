package io.lowtide.web.api.routing;

import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.access.Caller;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import java.util.List;
import java.util.function.Consumer;

/**
 * Registers routes under {@code /api/v1/}, each with the query parameters that it takes. A route
 * admits whoever has its right on any portfolio, and must itself check the portfolios that it
 * touches.
 */
public final class Routes {
  private final JavalinDefaultRoutingApi server;
  private final ReadModel view;
  private final Backend backend;
  private final AccessControl access;
  private final BodyReader bodies = new BodyReader();

  public Routes(
      JavalinDefaultRoutingApi server, ReadModel view, Backend backend, AccessControl access) {
    this.server = server;
    this.view = view;
    this.backend = backend;
    this.access = access;
  }

  public void get(String path, Consumer<Request> route, String... parameters) {
    add(HandlerType.GET, path, Right.READ, route, parameters);
  }

  public void post(String path, Right needed, Consumer<Request> route) {
    add(HandlerType.POST, path, needed, needed == Right.READ ? route : whileLive(route));
  }

  public void delete(String path, Right needed, Consumer<Request> route, String... parameters) {
    add(HandlerType.DELETE, path, needed, whileLive(route), parameters);
  }

  /** Unlike the others, this lets a change through while the engine is silent. */
  public void add(
      HandlerType method,
      String path,
      Right needed,
      Consumer<Request> route,
      String... parameters) {
    server.addHttpHandler(
        method,
        "/api/v1/" + path,
        http -> {
          Caller caller = access.admit(http, needed);
          if (!backend.hasFigures()) {
            throw new Refusal(
                HttpStatus.SERVICE_UNAVAILABLE, "still reading the published figures");
          }
          ScopedView visible = new ScopedView(view, caller.scope(Right.READ));
          Request request = new Request(http, caller, visible, view.doubt(), bodies);
          request.requireOnly(List.of(parameters));
          route.accept(request);
        });
  }

  /** A change can wait in Kafka for an engine that is behind, but not for one that may be gone. */
  private Consumer<Request> whileLive(Consumer<Request> change) {
    return request -> {
      if (!view.heartbeats().isLive()) {
        throw new Refusal(
            HttpStatus.SERVICE_UNAVAILABLE,
            "the engine is silent, so its figures may be out of date");
      }
      change.accept(request);
    };
  }
}
