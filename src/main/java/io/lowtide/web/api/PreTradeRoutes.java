package io.lowtide.web.api;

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
import io.lowtide.config.UserText;
import io.lowtide.engine.OperatingException;
import io.lowtide.ledger.Holding;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.fields.JsonFields;
import io.lowtide.records.fields.Names;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.records.output.PreTradeJson;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.PublishedLimits;
import io.lowtide.web.view.ReadModel;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The pre-trade check, and the reservations that it makes. */
final class PreTradeRoutes {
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
  private final AccessControl access;
  private final TradeReader reader;

  /** Of two orders that are judged at once only one is reserved, so this instance's take turns. */
  private final Semaphore turn = new Semaphore(1, true);

  PreTradeRoutes(ReadModel view, Backend backend, AccessControl access) {
    this.view = view;
    this.backend = backend;
    this.access = access;
    reader = new TradeReader(view);
  }

  void addTo(Routes routes) {
    routes.post("pre-trade", Right.READ, this::check);
    routes.get("reservations", this::list);
    routes.add(HandlerType.DELETE, "reservations", Right.CHANGE, this::cancel, "orderId", "filled");
  }

  private void check(Request request) {
    ObjectNode body = request.body("portfolio", "trades", "orderId", "reserveFor");
    List<ProposedTrade> trades = reader.trades(body);
    String book = trades.get(0).book();
    String orderId = body.hasNonNull("orderId") ? orderId(body.path("orderId")) : null;
    if (backend.published().isOnlyAParent(book)) {
      throw new Refusal(
          HttpStatus.BAD_REQUEST,
          TradeReader.needsABook(book, backend.published().booksBelow(book)));
    }
    String by = request.caller().name();
    Answer answer;
    if (!body.hasNonNull("reserveFor")) {
      answer = judge(trades, backend.reservations().at(now()).trades(orderId));
    } else if (orderId == null) {
      throw Refusal.bad("orderId", "is missing, and reserveFor needs it");
    } else {
      access.admit(request.http(), Right.CHANGE);
      answer = reserve(orderId, trades, reserveFor(body.path("reserveFor")), by);
    }
    backend.recordAnswer(
        book,
        JsonRecords.record(
            PreTradeJson.record(now(), by, orderId, trades, answer.check(), answer.expiresAt())));
    request.answer(
        JsonRecords.record(
            json -> {
              PreTradeJson.check(answer.check()).write(json);
              PreTradeJson.reservedUntil(json, answer.expiresAt());
              json.writeBooleanField("repeated", answer.repeated());
            }));
  }

  private Answer judge(List<ProposedTrade> trades, List<ProposedTrade> reserved) {
    String book = trades.get(0).book();
    PublishedState published = backend.published();
    if (!published.hasAllHoldings(view.config().topics().partitions())) {
      return Answer.unknown(NO_HOLDINGS_YET);
    }
    if (!published.isBook(book) && !view.risk().knows(book)) {
      return Answer.unknown(reader.notKnown(book));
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

  private Answer reserve(String orderId, List<ProposedTrade> trades, Duration time, String by) {
    if (ProposedTrade.totals(trades).isEmpty()) {
      throw Refusal.bad("trades", "must have a quantity other than 0 to be reserved");
    }
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    try {
      if (turn.tryAcquire(LONGEST_WAIT.toNanos(), TimeUnit.NANOSECONDS)) {
        try {
          do {
            Answer answer = tryToReserve(orderId, trades, time, by);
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
      String orderId, List<ProposedTrade> trades, Duration time, String by) {
    List<ProposedTrade> totals = ProposedTrade.totals(trades);
    Reservations.Snapshot seen = backend.reservations().at(now());
    Reservations.Open earlier = seen.find(orderId).orElse(null);
    if (earlier != null) {
      ReservationEntry.Reserve order = earlier.order();
      if (earlier.cancelled() || !Set.copyOf(order.trades()).equals(Set.copyOf(totals))) {
        throw taken(
            orderId, earlier.cancelled() ? "is being cancelled" : "is reserved for other trades");
      }
      return new Answer(
          new PreTradeCheck(order.decision(), null, List.of()), true, order.expiresAt(), true);
    }
    if (!backend.published().fills().of(orderId).isEmpty()) {
      throw taken(orderId, "has already had a fill");
    }
    List<ProposedTrade> reserved = seen.trades(null);
    if (reserved.size() + totals.size() > MOST_RESERVED_TRADES) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "trades would take the open reservations over their limit of "
              + MOST_RESERVED_TRADES
              + " trades");
    }
    Answer answer = judge(trades, reserved);
    Decision decision = answer.check().decision();
    if (!answer.canHold() || decision == Decision.BLOCK) {
      return answer;
    }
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
    request.answer(
        JsonRecords.record(PreTradeJson.reservations(backend.reservations().at(now()).open())));
  }

  /** It is written even if the order is not known here, since that may be just about to be read. */
  private void cancel(Request request) {
    String orderId = orderId(TextNode.valueOf(request.required("orderId")));
    String filled = Objects.requireNonNullElse(request.optional("filled"), "0");
    if (!filled.matches("\\d{1,15}(\\.\\d{1,15})?")) {
      throw Refusal.bad("filled", "must be a number of 0 or more, such as 1500");
    }
    backend.append(new ReservationEntry.Cancel(orderId, Double.parseDouble(filled)));
    request.answer(
        JsonTrees.record()
            .put("orderId", orderId)
            .put("released", backend.reservations().at(now()).find(orderId).isEmpty()));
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
