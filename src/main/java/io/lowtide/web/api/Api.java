package io.lowtide.web.api;

import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.view.ReadModel;

/** Every route under {@code /api/v1}. openapi.json describes them. */
public final class Api implements AutoCloseable {
  private final ReadModel view;
  private final Backend backend;
  private final AccessControl access;
  private final UpdateStream stream = new UpdateStream();

  public Api(ReadModel view, Backend backend, AccessControl access) {
    this.view = view;
    this.backend = backend;
    this.access = access;
  }

  public void addTo(JavalinDefaultRoutingApi server) {
    Routes routes = new Routes(server, view, backend, access);
    routes.get("stream", stream::follow);
    new ReadRoutes(view, backend).addTo(routes);
    new RiskRoutes(view, backend).addTo(routes);
    new ChartRoutes(view, backend).addTo(routes);
    new ExplainRoutes(view, backend).addTo(routes);
    new PackRoutes(view, backend).addTo(routes);
    LimitWriter limitWriter = new LimitWriter(view, backend);
    Proposer proposer = new Proposer(view, backend, limitWriter);
    new LimitRoutes(view, proposer).addTo(routes);
    new LimitFileRoutes(view, proposer).addTo(routes);
    References references = new References(view, backend);
    new ProposalRoutes(view, proposer, limitWriter, references).addTo(routes);
    new ReferenceRoutes(view, references, proposer).addTo(routes);
    new PreviewRoutes(view, backend).addTo(routes);
    new IncidentRoutes(view, backend).addTo(routes);
    new DoubtRoutes(view, backend).addTo(routes);
    new WhatIfRoutes(view, backend).addTo(routes);
    new PreTradeRoutes(view, backend).addTo(routes);
  }

  @Override
  public void close() {
    stream.close();
  }
}
