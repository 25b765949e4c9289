package io.lowtide.web;

import io.javalin.Javalin;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.OperatingException;
import io.lowtide.records.JsonRecords;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** The HTTP routes. */
public final class WebServer implements AutoCloseable {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private final Javalin server;

  /**
   * @param port 0 for any that is free
   */
  public WebServer(
      String host, int port, RiskView view, Health health, PrometheusMeterRegistry meters) {
    requireFree(host, port);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.routes.get("/health/live", http -> answer(http, health.isLive()));
              config.routes.get("/health/ready", http -> answer(http, health.isReady()));
              config.routes.get(
                  "/metrics", http -> http.contentType(PROMETHEUS_TEXT).result(meters.scrape()));
              config.routes.get("/api/v1/risk", http -> risk(http, view, health));
            });
    server.start(host, port);
  }

  public int port() {
    return server.port();
  }

  /** Jetty would log a page about it. */
  private static void requireFree(String host, int port) {
    try {
      new ServerSocket(port, 1, InetAddress.getByName(host)).close();
    } catch (IOException taken) {
      throw new OperatingException(
          "cannot listen for HTTP on %s port %d: %s; pass another with --port"
              .formatted(host, port, taken.getMessage()),
          taken);
    }
  }

  private static void risk(Context http, RiskView view, Health health) {
    String portfolio = http.queryParam("portfolio");
    if (!health.hasFigures()) {
      send(http, HttpStatus.SERVICE_UNAVAILABLE, "error", "still reading the published figures");
    } else if (portfolio != null && !view.knows(portfolio)) {
      send(http, HttpStatus.NOT_FOUND, "error", "portfolio: there is none named " + portfolio);
    } else {
      http.contentType(ContentType.APPLICATION_JSON).result(view.report(portfolio));
    }
  }

  private static void answer(Context http, boolean up) {
    send(http, up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE, "status", up ? "UP" : "DOWN");
  }

  private static void send(Context http, HttpStatus status, String field, String text) {
    http.status(status)
        .contentType(ContentType.APPLICATION_JSON)
        .result(JsonRecords.record(json -> json.writeStringField(field, text)));
  }

  @Override
  public void close() {
    server.stop();
  }
}
