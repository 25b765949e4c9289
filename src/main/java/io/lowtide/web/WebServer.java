package io.lowtide.web;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.compression.Gzip;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.config.UserText;
import io.lowtide.engine.BadInputException;
import io.lowtide.engine.OperatingException;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.alerting.RiskMetrics;
import io.lowtide.web.api.Api;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.QoSHandler;

/** The HTTP server: its limits, its errors, and the routes outside the API. */
public final class WebServer implements AutoCloseable {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  private static final int MOST_CONNECTIONS = 1_000;
  private static final int MOST_REQUESTS = 100;

  /** A sign-in proxy passes on cookies and tokens that can fill several times the usual 8 KiB. */
  private static final int MOST_HEADER_BYTES = 64 << 10;

  /**
   * Longer than a load balancer's usual 60 seconds, so that it is the one to close a connection.
   */
  private static final Duration IDLE_BETWEEN_REQUESTS = Duration.ofSeconds(90);

  private static final Duration IDLE_IN_A_REQUEST = Duration.ofSeconds(30);

  private final Javalin server;
  private final Api api;

  /**
   * @param port 0 for any that is free
   */
  public WebServer(
      String host, int port, ReadModel view, Backend backend, PrometheusMeterRegistry meters) {
    InetAddress address = resolve(host);
    AccessControl access = new AccessControl(view.config().access(), address);
    requireFree(address, port);
    api = new Api(view, backend, access);
    RiskMetrics metrics = new RiskMetrics(view, meters);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.http.prefer405over404 = true;
              config.http.compressionStrategy = new CompressionStrategy(null, new Gzip(1));
              config.jetty.modifyServer(
                  jetty -> {
                    jetty.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, jetty));
                    jetty.setHandler(queue());
                  });
              config.jetty.modifyHttpConfiguration(
                  http -> {
                    http.setRequestHeaderSize(MOST_HEADER_BYTES);
                    http.setIdleTimeout(IDLE_IN_A_REQUEST.toMillis());
                  });
              config.jetty.addConnector(
                  (jetty, http) -> {
                    ServerConnector connector =
                        new ServerConnector(jetty, new HttpConnectionFactory(http));
                    connector.setHost(address.getHostAddress());
                    connector.setPort(port);
                    connector.setIdleTimeout(IDLE_BETWEEN_REQUESTS.toMillis());
                    return connector;
                  });
              config.routes.before(WebServer::protect);
              // Without a handler, Javalin answers HEAD with 200 even when the engine is down.
              for (HandlerType method : List.of(HandlerType.GET, HandlerType.HEAD)) {
                config.routes.addHttpHandler(
                    method, "/health/live", http -> answer(http, backend.isLive()));
                config.routes.addHttpHandler(
                    method, "/health/ready", http -> answer(http, backend.isReady()));
              }
              config.routes.get(
                  "/metrics",
                  http -> {
                    Scope scope = access.admit(http, Right.READ).scope(Right.READ);
                    http.contentType(PROMETHEUS_TEXT)
                        .result(metrics.scrape(scope, backend.hasFigures()));
                  });
              StaticFiles.addTo(config.routes);
              access.addTo(config.routes);
              api.addTo(config.routes);
              explainFailures(config.routes);
            });
    server.start();
  }

  public int port() {
    return server.port();
  }

  /**
   * A request holds a thread for as long as its caller takes to send it and to read the answer. Of
   * the 250 threads, requests and streams can take 100 each, so health checks always get one.
   */
  private static QoSHandler queue() {
    QoSHandler queue = new QoSHandler();
    queue.setMaxRequestCount(MOST_REQUESTS);
    queue.setMaxSuspend(Duration.ofSeconds(10));
    queue.excludePath("/health/live", "/health/ready", "/api/v1/stream");
    return queue;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException unknown) {
      throw new BadInputException("--host " + UserText.quote(host) + " is not a known address");
    }
  }

  /** Checks the port first, because Jetty logs a long stack trace when it is taken. */
  private static void requireFree(InetAddress address, int port) {
    try {
      new ServerSocket(port, 1, address).close();
    } catch (IOException taken) {
      throw new OperatingException(
          "cannot listen for HTTP on %s port %d: %s; pass another with --port"
              .formatted(address.getHostAddress(), port, taken.getMessage()),
          taken);
    }
  }

  private static void protect(Context http) {
    http.header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store");
  }

  private static void explainFailures(JavalinDefaultRoutingApi routes) {
    routes.exception(
        Refusal.class,
        (refusal, http) ->
            http.status(refusal.status())
                .contentType(ContentType.APPLICATION_JSON)
                .result(
                    JsonTrees.bytes(
                        JsonTrees.record()
                            .put("error", refusal.getMessage())
                            .setAll(refusal.details()))));
    routes.exception(BadInputException.class, (bad, http) -> fail(http, HttpStatus.CONFLICT, bad));
    routes.exception(
        OperatingException.class,
        (failure, http) -> fail(http, HttpStatus.SERVICE_UNAVAILABLE, failure));
    routes.exception(
        HttpResponseException.class,
        (unrouted, http) -> fail(http, HttpStatus.forStatus(unrouted.getStatus()), unrouted));
  }

  private static void fail(Context http, HttpStatus status, Exception failure) {
    send(http, status, "error", String.valueOf(failure.getMessage()));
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
    api.close();
    server.stop();
  }
}
