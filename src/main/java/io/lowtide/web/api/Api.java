package io.lowtide.web.api;

import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.api.history.ChartRoutes;
import io.lowtide.web.api.history.ExplainRoutes;
import io.lowtide.web.api.history.PackRoutes;
import io.lowtide.web.api.limits.LimitFileRoutes;
import io.lowtide.web.api.limits.LimitRoutes;
import io.lowtide.web.api.limits.LimitWriter;
import io.lowtide.web.api.limits.ProposalRoutes;
import io.lowtide.web.api.limits.Proposer;
import io.lowtide.web.api.limits.ReferenceRoutes;
import io.lowtide.web.api.limits.References;
import io.lowtide.web.api.live.DoubtRoutes;
import io.lowtide.web.api.live.IncidentRoutes;
import io.lowtide.web.api.live.ReadRoutes;
import io.lowtide.web.api.live.RiskRoutes;
import io.lowtide.web.api.live.UpdateStream;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.api.trial.PreTradeRoutes;
import io.lowtide.web.api.trial.PreviewRoutes;
import io.lowtide.web.api.trial.WhatIfRoutes;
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
