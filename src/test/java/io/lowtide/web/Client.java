package io.lowtide.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A user's program, calling the routes. */
public record Client(String address, List<String> headers) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public record Answer(int status, String body) {
    /** Of a request that succeeded. */
    public JsonNode json() {
      assertThat(status).as(body).isEqualTo(200);
      return Json.parse(body);
    }

    public String error() {
      return Json.parse(body).path("error").asText();
    }
  }

  public Client(String address) {
    this(address, List.of("Content-Type", "application/json"));
  }

  public Client with(String header, String value) {
    return new Client(address, Stream.concat(headers.stream(), Stream.of(header, value)).toList());
  }

  public Answer get(String route) {
    return send("GET", route, "");
  }

  /** Single quotes in the body stand for double ones. */
  public Answer post(String route, String body) {
    return send("POST", route, body.replace('\'', '"'));
  }

  public Answer send(String method, String route, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(address + (route.startsWith("/") ? "" : "/api/v1/") + route))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    for (int i = 0; i < headers.size(); i += 2) {
      request.setHeader(headers.get(i), headers.get(i + 1));
    }
    HttpResponse<String> response =
        HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    return new Answer(response.statusCode(), response.body());
  }
}
