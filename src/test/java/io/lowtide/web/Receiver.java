package io.lowtide.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.lowtide.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A server on loopback that takes what is posted to it. */
public final class Receiver implements AutoCloseable {
  public record Post(String path, String idempotencyKey, JsonNode body) {}

  private final HttpServer server;
  private final List<Post> taken = new CopyOnWriteArrayList<>();
  private final AtomicInteger refused = new AtomicInteger();
  private volatile int status = 200;

  public Receiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          Post post =
              new Post(
                  exchange.getRequestURI().getPath(),
                  exchange.getRequestHeaders().getFirst("Idempotency-Key"),
                  Json.parse(exchange.getRequestBody().readAllBytes()));
          int answer = status;
          if (answer == 200) {
            taken.add(post);
          } else {
            refused.incrementAndGet();
          }
          exchange.sendResponseHeaders(answer, -1);
          exchange.close();
        });
    server.start();
  }

  public String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public void answerWith(int changed) {
    status = changed;
  }

  public int refused() {
    return refused.get();
  }

  public List<Post> taken(String path) {
    return taken.stream().filter(post -> post.path().equals(path)).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
