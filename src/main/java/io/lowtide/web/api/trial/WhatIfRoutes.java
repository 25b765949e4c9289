package io.lowtide.web.api.trial;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.Report;
import io.lowtide.analysis.whatif.Cure;
import io.lowtide.analysis.whatif.Headroom;
import io.lowtide.analysis.whatif.PreTradeCheck;
import io.lowtide.analysis.whatif.ProposedTrade;
import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.Sandbox;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.config.UserText;
import io.lowtide.ledger.Holding;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitState;
import io.lowtide.limits.LimitStatus;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.LimitJson;
import io.lowtide.records.output.PreTradeJson;
import io.lowtide.records.output.RiskJson;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedLimits;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedReports;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What-if, headroom and cure. None of them changes anything. */
public final class WhatIfRoutes {

  private final ReadModel view;
  private final Backend backend;

  private final SandboxQueue sandboxes;

  /** Cures have their own queue, so that a trade's check never waits for a search. */
  private final SandboxQueue cures;

  private final TradeReader reader;

  public WhatIfRoutes(ReadModel view, Backend backend) {
    this.view = view;
    this.backend = backend;

    sandboxes = new SandboxQueue(view, backend);
    cures = new SandboxQueue(view, backend);
    reader = new TradeReader(view);
  }

  public void addTo(Routes routes) {
    routes.post("what-if", Right.READ, this::whatIf);
    routes.get("headroom", this::headroom, "portfolio", "symbol", "newBook");
    routes.get("cure", this::cure, "limit", "portfolio", "slice");
  }

  private void whatIf(Request request) {
    ObjectNode body = request.body("portfolio", "trades", "newBook");
    List<ProposedTrade> trades = reader.trades(body);
    JsonNode newBook = body.path("newBook");
    if (body.hasNonNull("newBook") && !newBook.isBoolean()) {
      throw Refusal.bad("newBook", "must be true or false");
    }
    String book = known(request, trades.get(0).book(), newBook.asBoolean());
    request.answer(
        sandboxes.<byte[]>use(
            () -> Holding.portfoliosOf(book),
            (sandbox, reserved) -> {
              for (int i = 0; i < trades.size(); i++) {
                requirePrice(sandbox, "trades[" + i + "].symbol", trades.get(i).symbol());
              }
              Report before = sandbox.report();
              PublishedState published = backend.published();
              List<String> books = published.booksBelow(book);
              PreTradeCheck check = PreTradeCheck.of(sandbox, trades, reserved);
              if (published.isOnlyAParent(book)) {
                check = check.inDoubt(TradeReader.needsABook(book, books));
              }
              trades.forEach(trade -> sandbox.fill(trade, view.heartbeats().marketTime()));
              Scope scope = request.visible().scope();
              return comparison(
                  ScopedReports.report(scope, before),
                  ScopedReports.report(scope, sandbox.report()),
                  ScopedReports.check(scope, check),
                  books);
            }));
  }

  private byte[] comparison(Report before, Report after, PreTradeCheck check, List<String> books) {
    String currency = view.config().settings().currency();
    Set<Limit> breached =
        before.limits().stream()
            .filter(status -> status.state() == LimitState.BREACH)
            .map(LimitStatus::limit)
            .collect(Collectors.toSet());
    return JsonRecords.record(
        json -> {
          PreTradeJson.check(check).write(json);
          json.writeFieldName("books");
          json.writeArray(books.toArray(String[]::new), 0, books.size());
          json.writeFieldName("before");
          JsonRecords.writeRecord(json, RiskJson.report(before, currency));
          json.writeFieldName("after");
          JsonRecords.writeRecord(json, RiskJson.report(after, currency));
          json.writeArrayFieldStart("breaks");
          for (LimitStatus status : after.limits()) {
            if (status.state() == LimitState.BREACH && !breached.contains(status.limit())) {
              JsonRecords.writeRecord(json, LimitJson.status(status));
            }
          }
          json.writeEndArray();
        });
  }

  private void headroom(Request request) {
    String newBook = Objects.requireNonNullElse(request.optional("newBook"), "false");
    if (!newBook.matches("true|false")) {
      throw Refusal.bad("newBook", "must be true or false");
    }
    ProposedTrade asked =
        reader.trade(
            request.required("portfolio"),
            JsonTrees.object().put("symbol", request.required("symbol")).put("quantity", 1),
            "");
    String book = known(request, asked.book(), Boolean.parseBoolean(newBook));
    ObjectNode json =
        JsonTrees.record().put("portfolio", asked.book()).put("symbol", asked.symbol());
    request.answer(
        sandboxes.<JsonNode>use(
            () -> Holding.portfoliosOf(book),
            (sandbox, reserved) -> {
              requirePrice(sandbox, "symbol", asked.symbol());
              json.set(
                  "buy",
                  describe(request, Headroom.of(sandbox, book, asked.symbol(), 1, reserved)));
              return json.set(
                  "sell",
                  describe(request, Headroom.of(sandbox, book, asked.symbol(), -1, reserved)));
            }));
  }

  /** The room under a parent's limit is one of the parent's figures. */
  private static ObjectNode describe(Request request, Headroom found) {
    boolean isWithheld =
        found.limit() != null && !request.caller().reads(found.limit().portfolio());
    Headroom headroom = isWithheld ? new Headroom(Double.NaN, null) : found;
    Limit limit = headroom.limit();
    return JsonTrees.object()
        .put("quantity", JsonTrees.known(headroom.quantity()))
        .put("unlimited", Double.isInfinite(headroom.quantity()))
        .put("limit", limit == null ? null : limit.id())
        .put("portfolio", limit == null ? null : limit.portfolio())
        .put("slice", limit == null ? null : limit.slice())
        .put("withheld", isWithheld);
  }

  private void cure(Request request) {
    String id = request.required("limit");
    cures.requireCurrent();
    Limit inForce = view.limits().inForce(id, view.heartbeats().now());
    if (inForce == null || !request.visible().sees(inForce)) {
      throw Refusal.notFound("limit", id);
    }
    String name = Objects.requireNonNullElse(request.optional("portfolio"), inForce.portfolio());
    if (!request.visible().names().contains(name) || !inForce.covers(name)) {
      throw Refusal.bad("portfolio", "must be one that holds something under this limit");
    }
    Limit limit = inForce.on(name).onSlice(request.optional("slice"));
    if (limit.slice() != null && new PublishedLimits(view).state(limit) == null) {
      throw Refusal.notFound("slice", limit.slice());
    }
    Cure cure = cures.use(() -> familyOf(name), (sandbox, reserved) -> Cure.of(sandbox, limit));
    ObjectNode json =
        JsonTrees.record()
            .put("limit", id)
            .put("portfolio", name)
            .put("ends", cure.ends())
            .put("cutShort", cure.cutShort())
            .put("utilisation", JsonTrees.known(cure.utilisation()))
            .put("transactionCost", cure.transactionCost());
    ArrayNode trades = json.putArray("trades");
    for (Cure.Step step : cure.trades()) {
      ProposedTrade trade = step.trade();
      trades
          .addObject()
          .put("portfolio", trade.book())
          .put("symbol", trade.symbol())
          .put("quantity", trade.quantity())
          .put("transactionCost", step.transactionCost());
    }
    request.answer(json);
  }

  private Set<String> familyOf(String name) {
    Set<String> family = new TreeSet<>(Holding.portfoliosOf(name));
    view.risk().names().stream().filter(other -> other.startsWith(name + "/")).forEach(family::add);
    return family;
  }

  /** Refuses an unknown book, since a misspelt name would escape the limits on the real one. */
  private String known(Request request, String book, boolean mayBeNew) {
    request.require(Right.READ, book);
    sandboxes.requireCurrent();
    if (mayBeNew || view.risk().knows(book)) {
      return book;
    }
    throw new Refusal(
        HttpStatus.NOT_FOUND,
        TradeReader.notKnown(book, request.visible())
            + "; for a book that holds nothing yet, set newBook to true");
  }

  private static void requirePrice(Sandbox sandbox, String field, String symbol) {
    if (!sandbox.hasPrice(symbol)) {
      throw Refusal.bad(field, UserText.quote(symbol) + " has no price");
    }
  }
}
