package io.lowtide.web.api.trial;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.Decision;
import io.lowtide.analysis.whatif.PreTradeCheck;
import io.lowtide.analysis.whatif.ProposedTrade;
import io.lowtide.analysis.whatif.PublishedState;
import io.lowtide.analysis.whatif.ReservationEntry;
import io.lowtide.analysis.whatif.Reservations;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Durations;
import io.lowtide.config.Field;
import io.lowtide.config.Scope;
import io.lowtide.config.UserText;
import io.lowtide.engine.OperatingException;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.fields.JsonFields;
import io.lowtide.records.fields.Names;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.PreTradeJson;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedLimits;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedReports;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The pre-trade check, and the reservations that it makes. */
public final class PreTradeRoutes {
  static final String NO_HOLDINGS_YET = "the engine has not yet published its holdings";

  /** In all open reservations together. Each adds to the time of a check. */
  private static final int MOST_RESERVED_TRADES = 2_000;

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

  /**
   * @param canHold its book is known and its symbols have prices
   * @param expiresAt of its reservation; {@link Nanos#NONE} with none
   * @param repeated it was reserved by an earlier call
   */
  private record Answer(PreTradeCheck check, boolean canHold, long expiresAt, boolean repeated) {
    static Answer unknown(String reason) {
      return new Answer(PreTradeCheck.unknown(reason), false, Nanos.NONE, false);
    }
  }

  private final ReadModel view;
  private final Backend backend;
  private final TradeReader reader;

  /** Of two orders that are judged at once only one is reserved, so this instance's take turns. */
  private final Semaphore turn = new Semaphore(1, true);

  public PreTradeRoutes(ReadModel view, Backend backend) {
    this.view = view;
    this.backend = backend;
    reader = new TradeReader(view);
  }

  public void addTo(Routes routes) {
    routes.post("pre-trade", Right.READ, this::check);
    routes.get("reservations", this::list);
    routes.add(HandlerType.DELETE, "reservations", Right.CHANGE, this::cancel, "orderId", "filled");
  }

  private void check(Request request) {
    ObjectNode body = request.body("portfolio", "trades", "orderId", "reserveFor");
    List<ProposedTrade> trades = reader.trades(body);
    String book = trades.get(0).book();
    String orderId = body.hasNonNull("orderId") ? orderId(body.path("orderId")) : null;
    request.require(Right.READ, book);
    if (backend.published().isOnlyAParent(book)) {
      throw new Refusal(
          HttpStatus.BAD_REQUEST,
          TradeReader.needsABook(book, backend.published().booksBelow(book)));
    }
    String by = request.caller().name();
    Answer answer;
    if (!body.hasNonNull("reserveFor")) {
      Reservations.Snapshot open = backend.reservations().at(now());
      boolean isOwn = orderId != null && find(request, open, orderId).isPresent();
      answer = judge(request, trades, open.trades(isOwn ? orderId : null));
    } else if (orderId == null) {
      throw Refusal.bad("orderId", "is missing, and reserveFor needs it");
    } else {
      request.require(Right.CHANGE, book);
      answer = reserve(request, orderId, trades, reserveFor(body.path("reserveFor")));
    }
    backend.recordAnswer(
        book,
        JsonRecords.record(
            PreTradeJson.record(now(), by, orderId, trades, answer.check(), answer.expiresAt())));
    request.answer(
        JsonRecords.record(
            json -> {
              PreTradeJson.check(ScopedReports.check(request.visible().scope(), answer.check()))
                  .write(json);
              PreTradeJson.reservedUntil(json, answer.expiresAt());
              json.writeBooleanField("repeated", answer.repeated());
            }));
  }

  private Answer judge(Request request, List<ProposedTrade> trades, List<ProposedTrade> reserved) {
    String book = trades.get(0).book();
    PublishedState published = backend.published();
    if (!published.hasAllHoldings(view.config().topics().partitions())) {
      return Answer.unknown(NO_HOLDINGS_YET);
    }
    if (!published.isBook(book) && !view.risk().knows(book)) {
      return Answer.unknown(TradeReader.notKnown(book, request.visible()));
    }
    return published.withWarmCopy(
        Holding.portfoliosOf(book),
        new PublishedLimits(view),
        sandbox -> {
          for (ProposedTrade trade : trades) {
            if (!sandbox.hasPrice(trade.symbol())) {
              return Answer.unknown(UserText.quote(trade.symbol()) + " has no price");
            }
          }
          PreTradeCheck check = PreTradeCheck.of(sandbox, trades, reserved);
          String doubt = view.doubt();
          return new Answer(doubt == null ? check : check.inDoubt(doubt), true, Nanos.NONE, false);
        });
  }

  private Answer reserve(
      Request request, String orderId, List<ProposedTrade> trades, Duration time) {
    if (ProposedTrade.totals(trades).isEmpty()) {
      throw Refusal.bad("trades", "must have a quantity other than 0 to be reserved");
    }
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    try {
      if (turn.tryAcquire(LONGEST_WAIT.toNanos(), TimeUnit.NANOSECONDS)) {
        try {
          do {
            Answer answer = tryToReserve(request, orderId, trades, time);
            if (answer != null) {
              return answer;
            }
          } while (deadline - System.nanoTime() > 0);
        } finally {
          turn.release();
        }
      }
      return Answer.unknown(
          "other orders kept it waiting for " + LONGEST_WAIT.toSeconds() + " s; send it again");
    } catch (OperatingException unconfirmed) {
      return Answer.unknown(unconfirmed.getMessage() + "; send it again with the same orderId");
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return Answer.unknown("this instance is stopping");
    }
  }

  /** Returns null if another order was reserved while this one was being judged. */
  private @Nullable Answer tryToReserve(
      Request request, String orderId, List<ProposedTrade> trades, Duration time) {
    List<ProposedTrade> totals = ProposedTrade.totals(trades);
    Reservations.Snapshot seen = backend.reservations().at(now());
    Reservations.Open earlier = find(request, seen, orderId).orElse(null);
    if (earlier != null) {
      ReservationEntry.Reserve order = earlier.order();
      if (earlier.cancelled() || !Set.copyOf(order.trades()).equals(Set.copyOf(totals))) {
        throw taken(
            orderId, earlier.cancelled() ? "is being cancelled" : "is reserved for other trades");
      }
      return new Answer(
          new PreTradeCheck(order.decision(), null, List.of()), true, order.expiresAt(), true);
    }
    List<ProposedTrade> fills = backend.published().fills().of(orderId);
    if (fills.stream().anyMatch(fill -> request.caller().reads(fill.book()))) {
      throw taken(orderId, "has already had a fill");
    }
    if (!fills.isEmpty() || seen.find(orderId).isPresent()) {
      throw taken(orderId, "is already in use");
    }
    List<ProposedTrade> reserved = seen.trades(null);
    if (reserved.size() + totals.size() > MOST_RESERVED_TRADES) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "trades would take the open reservations over their limit of "
              + MOST_RESERVED_TRADES
              + " trades");
    }
    Answer answer = judge(request, trades, reserved);
    Decision decision = answer.check().decision();
    if (!answer.canHold() || decision == Decision.BLOCK) {
      return answer;
    }
    String by = request.caller().name();
    long expiresAt = now() + time.toNanos();
    return backend.append(
            new ReservationEntry.Reserve(orderId, totals, decision, by, expiresAt, seen.position()))
        ? new Answer(answer.check(), true, expiresAt, false)
        : null;
  }

  private static Refusal taken(String orderId, String why) {
    return new Refusal(
        HttpStatus.CONFLICT,
        "orderId " + UserText.quote(orderId) + " " + why + "; give a new order a new id");
  }

  private void list(Request request) {
    List<Reservations.Open> open =
        backend.reservations().at(now()).open().stream()
            .filter(each -> request.caller().reads(bookOf(each)))
            .toList();
    request.answer(JsonRecords.record(PreTradeJson.reservations(open)));
  }

  /** A reservation that the caller may not read is not found. */
  private static Optional<Reservations.Open> find(
      Request request, Reservations.Snapshot open, String orderId) {
    return open.find(orderId).filter(order -> request.caller().reads(bookOf(order)));
  }

  private static String bookOf(Reservations.Open open) {
    return open.order().trades().get(0).book();
  }

  private void cancel(Request request) {
    String orderId = orderId(TextNode.valueOf(request.required("orderId")));
    String filled = Objects.requireNonNullElse(request.optional("filled"), "0");
    if (!filled.matches("\\d{1,15}(\\.\\d{1,15})?")) {
      throw Refusal.bad("filled", "must be a number of 0 or more, such as 1500");
    }
    if (mayCancel(request, orderId)) {
      backend.append(new ReservationEntry.Cancel(orderId, Double.parseDouble(filled)));
    }
    request.answer(
        JsonTrees.record()
            .put("orderId", orderId)
            .put("released", find(request, backend.reservations().at(now()), orderId).isEmpty()));
  }

  /**
   * The order may have been reserved on another instance a moment ago. An entry that cancels
   * nothing returns once all before it have been read, and then its book is known.
   */
  private boolean mayCancel(Request request, String orderId) {
    if (request.caller().may(Right.CHANGE, Scope.EVERY)) {
      return true;
    }
    if (find(request, backend.reservations().at(now()), orderId).isEmpty()) {
      backend.append(new ReservationEntry.Cancel(UUID.randomUUID().toString(), 0));
    }
    Optional<Reservations.Open> order = find(request, backend.reservations().at(now()), orderId);
    order.ifPresent(open -> request.require(Right.CHANGE, bookOf(open)));
    return order.isPresent();
  }

  /** By the rules of a fill's, so that the two match. */
  private static String orderId(JsonNode given) {
    try {
      return Names.required(new JsonFields(given, field -> given, null), Field.ORDER_ID);
    } catch (BadRecordException bad) {
      throw new Refusal(HttpStatus.BAD_REQUEST, bad.reason());
    }
  }

  private static Duration reserveFor(JsonNode given) {
    return Durations.parse(given.asText() + (given.isNumber() ? "s" : ""))
        .filter(time -> time.toSeconds() >= 1 && time.compareTo(Reservations.LONGEST) <= 0)
        .orElseThrow(
            () ->
                Refusal.bad(
                    "reserveFor", "must be from 1s to 24h, as seconds or as text such as \"5m\""));
  }

  private long now() {
    return view.heartbeats().wallClock();
  }
}
