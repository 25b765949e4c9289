package io.lowtide.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.UserText;
import io.lowtide.history.StoredTimes;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.market.Nanos;
import io.lowtide.market.Session;
import io.lowtide.records.output.ReportCsv;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.StoredReport;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The report, as it is or as it was, in JSON or CSV. */
record RiskRoutes(ReadModel view, Backend backend) {
  /** A portfolio that was last stored this long before the others had been given up by then. */
  private static final long GIVEN_UP = 7 * Nanos.DAY;

  void addTo(Routes routes) {
    routes.get("risk", this::risk, "portfolio", "slices", "at", "format");
  }

  private void risk(Request request) {
    String format = request.optional("format");
    if (format != null && !List.of("json", "csv").contains(format)) {
      throw Refusal.bad("format", "must be json or csv, not " + UserText.quote(format));
    }
    String portfolio = request.optional("portfolio");
    if (portfolio != null) {
      request.require(Right.READ, portfolio);
    }
    byte[] report =
        request.optional("at") == null ? live(request, portfolio) : past(request, portfolio);
    if (!"csv".equals(format)) {
      request.answer(report);
      return;
    }
    JsonNode json = JsonTrees.parse(report);
    if (json.has("storedAt")) {
      request.http().header("Lowtide-Stored-At", json.path("storedAt").asText());
    } else if (request.doubt() != null) {
      request.http().header("Lowtide-Warning", request.doubt());
    }
    StringWriter csv = new StringWriter();
    ReportCsv.write(json, csv);
    request
        .http()
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"risk.csv\"")
        .result(csv.toString().getBytes(UTF_8));
  }

  private byte[] live(Request request, @Nullable String portfolio) {
    if (portfolio != null && !view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    return request.visible().report(portfolio, LimitRoutes.mostSlices(request));
  }

  private byte[] past(Request request, @Nullable String portfolio) {
    if (request.optional("slices") != null) {
      throw Refusal.bad("slices", "does not go with at, which gives every slice");
    }
    Session session = view.config().settings().session();
    long at = request.time("at", session.timeZone());
    StoredTimes history = backend.history().storedTimes();
    List<String> names =
        portfolio == null
            ? history.portfolios().stream().filter(request.caller()::reads).toList()
            : List.of(portfolio);
    List<Stored> found = names.stream().flatMap(name -> history.at(name, at).stream()).toList();
    long newest = found.stream().mapToLong(Stored::time).max().orElse(Nanos.NONE);
    // A day's end stands for the next day too, and for as long as the engine has seen no later one.
    if (found.isEmpty()
        || at
            >= session.startOf(
                session.dateOf(Math.max(newest, view.heartbeats().marketTime())) + 2)) {
      throw outside(history, names, portfolio);
    }
    return JsonTrees.bytes(
        StoredReport.of(
            history,
            found.stream().filter(stored -> stored.time() > newest - GIVEN_UP).toList(),
            request.visible().scope()));
  }

  private Refusal outside(StoredTimes history, List<String> names, @Nullable String portfolio) {
    Optional<Long> first =
        names.stream()
            .flatMap(name -> history.earliest(name).stream())
            .map(Stored::time)
            .min(Long::compare);
    if (first.isEmpty()) {
      return portfolio != null && !view.risk().knows(portfolio)
          ? Refusal.notFound("portfolio", portfolio)
          : new Refusal(
              HttpStatus.NOT_FOUND,
              "at is outside what is stored, which is nothing until a day ends or an incident opens");
    }
    long last =
        names.stream()
            .flatMap(name -> history.at(name, Nanos.NEVER).stream())
            .mapToLong(Stored::time)
            .max()
            .orElse(first.get());
    return new Refusal(
        HttpStatus.NOT_FOUND,
        "at is outside what is stored, which runs from %s to %s"
            .formatted(JsonTrees.time(first.get()), JsonTrees.time(last)));
  }
}
