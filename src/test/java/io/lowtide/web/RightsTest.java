package io.lowtide.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user with rights on one desk learns nothing of another desk, or of their parent. */
class RightsTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String RANDOM_ID = "\\w{8}-\\w{4}-4\\w{3}-\\w{4}-\\w{12}";
  private static final String TRIED = "{portfolio}";
  private static final List<String> BEYOND_THE_DESK =
      List.of("fund", "fund/hidden", "fund/equity-hidden", "hiddenfund/book");

  @TempDir static Path folder;
  private static TwoFunds funds;

  /** A line of rights-requests.txt. */
  private record Asked(String user, int status, String method, String route, String body) {
    static List<Asked> all() throws IOException {
      try (InputStream file = RightsTest.class.getResourceAsStream("rights-requests.txt")) {
        return new String(file.readAllBytes(), UTF_8)
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .flatMap(
                line ->
                    (line.contains(TRIED) ? BEYOND_THE_DESK : List.of(""))
                        .stream().map(name -> line.replace(TRIED, name).split(" +", 5)))
            .map(
                part ->
                    new Asked(
                        part[0],
                        Integer.parseInt(part[1]),
                        part[2],
                        part[3].startsWith("/") ? part[3] : "/api/v1/" + part[3],
                        part.length > 4 ? part[4].replace('\'', '"') : ""))
            .toList();
      }
    }

    boolean isOf(String method, String path) {
      return this.method.equalsIgnoreCase(method)
          && route.replaceFirst("\\?.*", "").replaceAll("\\{[^}]*}", "{id}").equals(path);
    }
  }

  @BeforeAll
  static void start() {
    funds = new TwoFunds(folder);
  }

  @AfterAll
  static void stop() {
    funds.close();
  }

  @Test
  void everyRouteAndParameterInTheOpenApiDocumentIsAsked() throws IOException {
    List<Asked> all = Asked.all();
    SoftAssertions check = new SoftAssertions();
    JsonNode paths = funds.alone.server.client().get("openapi.json").json().get("paths");
    paths.forEachEntry(
        (path, methods) ->
            methods.forEachEntry(
                (method, operation) -> {
                  List<String> asked =
                      all.stream().filter(it -> it.isOf(method, path)).map(Asked::route).toList();
                  check
                      .assertThat(asked)
                      .as("%s %s in rights-requests.txt", method, path)
                      .isNotEmpty();
                  for (JsonNode parameter : operation.path("parameters")) {
                    String name = parameter.path("name").asText();
                    if (parameter.path("in").asText().equals("query")) {
                      check
                          .assertThat(asked)
                          .as("%s of %s %s in rights-requests.txt", name, method, path)
                          .anyMatch(route -> route.matches(".*[?&]" + name + "=.*"));
                    }
                  }
                }));
    check.assertAll();
  }

  @Test
  void everyAnswerIsTheSameWhetherOrNotTheRestOfTheFirmExists() throws IOException {
    String head = answer(funds.among, new Asked("hidden-head", 200, "GET", "/api/v1/stream", ""));
    assertThat(head)
        .as("what there is to hide")
        .contains("hidden-issuer", "hidden-load", "hidden-unmatched", "QUOTES_STOPPED")
        .doesNotContain("\"rejectCount\":0", "\"doubtCount\":0");

    SoftAssertions check = new SoftAssertions();
    for (Asked asked : Asked.all()) {
      compare(asked, check);
      if (!asked.method().equals("GET") && asked.status() < 300) {
        List.of(funds.alone, funds.among).forEach(fund -> fund.pass(Duration.ofSeconds(1)));
      }
    }
    Client other = TwoFunds.as("hidden-head", funds.among);
    assertThat(other.get("reservations").body()).as("is not cancelled").contains("hidden-order");

    funds.endTheDay();
    for (String format : List.of("html", "xlsx")) {
      String route = "/api/v1/pack?date=2024-03-05&format=" + format;
      compare(new Asked("trader", 200, "GET", route, ""), check);
      assertThat(answer(funds.among, new Asked("hidden-head", 200, "GET", route, "")))
          .contains("hidden-cap", "hidden-head", "HIDDEN-UNPRICED", "approver")
          .contains(
              "NAV of fund/equity: 120,000", "rating hidden", "REJECTED_INPUT, fund/equity/short");
    }
    check.assertAll();
  }

  private static void compare(Asked asked, SoftAssertions check) throws IOException {
    String alone = answer(funds.alone, asked);
    String among = answer(funds.among, asked);
    check.assertThat(among).as("%s", asked).startsWith(asked.status() + " ").isEqualTo(alone);
    if (!(asked.route() + asked.body())
        .toLowerCase(Locale.ROOT)
        .matches(".*(hidden|fund\\b(?!/)).*")) {
      check
          .assertThat(among.toLowerCase(Locale.ROOT))
          .as("%s", asked)
          .doesNotContain("hidden", "\"fund\"", ">fund<");
    }
  }

  private static String withId(String route, DrivenServer fund) {
    int from = route.indexOf('{');
    if (from < 0) {
      return route;
    }
    int to = route.indexOf('}');
    String limit = route.substring(from + 1, to);
    return route.substring(0, from)
        + (route.contains("proposals") ? funds.proposalFor(limit, fund) : funds.incidentOf(limit))
        + route.substring(to + 1);
  }

  /** The status, and the text of a body, of a workbook's sheets or of a stream's first update. */
  private static String answer(DrivenServer fund, Asked asked) throws IOException {
    Client client = TwoFunds.as(asked.user(), fund);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(client.address() + withId(asked.route(), fund)))
            .headers(client.headers().toArray(String[]::new))
            .method(asked.method(), HttpRequest.BodyPublishers.ofString(asked.body()))
            .build();
    HttpResponse<InputStream> response =
        HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream()).join();
    String type = response.headers().firstValue("Content-Type").orElse("");
    try (InputStream in = response.body()) {
      String text =
          type.contains("event-stream")
              ? new BufferedReader(new InputStreamReader(in, UTF_8)).readLine()
              : type.contains("spreadsheet") ? sheets(in) : new String(in.readAllBytes(), UTF_8);
      return response.statusCode() + " " + text.replaceAll(RANDOM_ID, "ID");
    }
  }

  private static String sheets(InputStream workbook) throws IOException {
    StringBuilder text = new StringBuilder();
    Path file = Files.write(folder.resolve("workbook.xlsx"), workbook.readAllBytes());
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith("xl/")) {
          text.append(new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
    return text.toString();
  }
}
