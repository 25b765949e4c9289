package io.lowtide.web.api.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.explain.Explanation;
import io.lowtide.analysis.explain.Subject;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.engine.BadInputException;
import io.lowtide.history.History;
import io.lowtide.history.StoredStates;
import io.lowtide.history.StoredTimes;
import io.lowtide.history.StoredTimes.Stored;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Rule;
import io.lowtide.market.Nanos;
import io.lowtide.market.Settings;
import io.lowtide.measures.Measure;
import io.lowtide.portfolio.MarketState;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.output.ExplanationJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.api.trial.SandboxQueue;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedLimits;
import io.lowtide.web.view.ReadModel;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a figure moved: between stored times, up to the present, or up to an incident. */
public final class ExplainRoutes {
  private static final int MOST_TIMES_LISTED = 2_000;

  private final ReadModel view;
  private final Backend backend;
  private final SandboxQueue queue;
  private final Settings settings;

  public ExplainRoutes(ReadModel view, Backend backend) {
    this.view = view;
    this.backend = backend;
    queue = new SandboxQueue(view, backend);
    settings = view.config().settings();
  }

  public void addTo(Routes routes) {
    routes.get("explain", this::explain, "portfolio", "from", "to", "measure");
    routes.get("stored-times", this::times, "portfolio");
    routes.get("incidents/{id}/explanation", this::ofIncident);
  }

  private void times(Request request) {
    String portfolio = request.required("portfolio");
    request.require(Right.READ, portfolio);
    List<Stored> all = backend.history().storedTimes().between(portfolio, Nanos.NONE, Nanos.NEVER);
    if (all.isEmpty() && !view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    ObjectNode json = JsonTrees.record();
    ArrayNode times = json.putArray("times");
    for (Stored stored : all.subList(Math.max(0, all.size() - MOST_TIMES_LISTED), all.size())) {
      times
          .addObject()
          .put("ts", JsonTrees.time(stored.time()))
          .put("occasion", stored.occasion().name())
          .put("date", stored.date().toString());
    }
    request.answer(json);
  }

  private void explain(Request request) {
    String portfolio = request.required("portfolio");
    request.require(Right.READ, portfolio);
    Subject subject;
    try {
      subject =
          Subject.of(
              portfolio,
              Objects.requireNonNullElse(request.optional("measure"), Measure.OAMLR.field()),
              settings);
    } catch (BadInputException unknown) {
      throw new Refusal(HttpStatus.BAD_REQUEST, String.valueOf(unknown.getMessage()));
    }
    ZoneId zone = settings.session().timeZone();
    long to = request.optional("to") == null ? Nanos.NEVER : request.time("to", zone);
    if (request.time("from", zone) > to) {
      throw Refusal.bad("from", "must not be after to");
    }
    StoredLookup lookup = new StoredLookup(view, backend);
    Stored start = lookup.find(request, "from", portfolio).get(0);
    answer(
        request,
        subject,
        start,
        to >= view.heartbeats().wallClock() ? null : lookup.find(request, "to", portfolio).get(0));
  }

  private void ofIncident(Request request) {
    String id = request.http().pathParam("id");
    History history = backend.history();
    JsonNode opening =
        history
            .trail()
            .incident(id)
            .map(entries -> entries.get(0).path("after"))
            .filter(event -> request.caller().reads(event.path("portfolio").asText()))
            .orElseThrow(() -> Refusal.notFound("id", id));
    String portfolio = opening.path("portfolio").asText();
    long time = JsonTrees.time(opening, "ts");
    Stored end =
        history
            .storedTimes()
            .at(portfolio, time)
            .filter(stored -> stored.time() >= time)
            .orElseThrow(() -> notStored("the portfolio at its opening"));
    // On a portfolio's first day there is no end of the day before.
    Stored start =
        history
            .storedTimes()
            .closeBefore(portfolio, end.date())
            .map(StoredTimes.Close::stored)
            .or(
                () ->
                    history
                        .storedTimes()
                        .earliest(portfolio)
                        .filter(it -> it.date().equals(end.date()) && it.time() < end.time()))
            .orElseThrow(() -> notStored("the portfolio at the start of that day"));
    answer(
        request,
        new Subject(portfolio, ruleOf(opening, history), opening.path("slice").textValue()),
        start,
        end);
  }

  /** An event does not say how its limit slices the portfolio, and the limit may have changed. */
  private Rule ruleOf(JsonNode opening, History history) {
    JsonNode record =
        history.trail().limitRecordsAround(opening.path("incidentId").asText()).stream()
            .filter(
                it ->
                    Stream.of("measure", "symbol")
                        .allMatch(field -> it.path(field).equals(opening.path(field))))
            .findFirst()
            .orElseThrow(() -> notStored("the record of its limit"));
    try {
      return new InputDecoder(view.config()).decodeLimit(JsonTrees.bytes(record)).rule();
    } catch (BadRecordException changed) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "its limit no longer fits the configuration: " + changed.getMessage());
    }
  }

  private static Refusal notStored(String what) {
    return new Refusal(HttpStatus.NOT_FOUND, "history does not have " + what);
  }

  /**
   * @param end null for the present
   */
  private void answer(Request request, Subject subject, Stored start, @Nullable Stored end) {
    request.answer(
        queue.<byte[]>inTurn(
            () -> {
              StoredStates states = backend.history().states();
              MarketState from = states.read(start);
              MarketState to =
                  end == null
                      ? queue.published().state(subject.portfolio(), new PublishedLimits(view))
                      : states.read(end);
              if (StoredStates.isTooLarge(from) || StoredStates.isTooLarge(to)) {
                throw new Refusal(
                    HttpStatus.UNPROCESSABLE_CONTENT,
                    "portfolio holds over "
                        + StoredStates.MOST_SYMBOLS
                        + " symbols; explain one of its books, or use the explain command");
              }
              long toTime = end == null ? Math.max(start.time(), newestInput(to)) : end.time();
              return JsonRecords.record(
                  ExplanationJson.of(
                      Explanation.of(subject, from, to, settings),
                      start.time(),
                      toTime,
                      settings.currency()));
            }));
  }

  private long newestInput(MarketState state) {
    return state.holdings().stream()
        .mapToLong(Holding::time)
        .reduce(view.heartbeats().marketTime(), Math::max);
  }
}
