package io.lowtide.web.api.trial;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.ProposedTrade;
import io.lowtide.config.Spelling;
import io.lowtide.config.UserText;
import io.lowtide.ledger.Fill;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Reads proposed trades as fills, so that the same names, aliases and ranges hold. */
final class TradeReader {
  private static final int MOST_TRADES = 1_000;

  private final ReadModel view;
  private final InputDecoder decoder;

  TradeReader(ReadModel view) {
    this.view = view;
    decoder = new InputDecoder(view.config());
  }

  /** The {@code trades} of a body's {@code portfolio}. */
  List<ProposedTrade> trades(ObjectNode body) {
    JsonNode given = body.path("trades");
    if (!given.isArray() || given.isEmpty() || given.size() > MOST_TRADES) {
      throw Refusal.bad("trades", "must be an array of 1 to " + MOST_TRADES + " objects");
    }
    List<ProposedTrade> trades = new ArrayList<>();
    for (JsonNode each : given) {
      String where = "trades[" + trades.size() + "]";
      trades.add(
          trade(
              Request.text(body, "portfolio"),
              Request.only(each, where, "symbol", "quantity"),
              where + "."));
    }
    return trades;
  }

  /**
   * @param where what a message puts before the name of a field
   */
  ProposedTrade trade(String portfolio, ObjectNode fields, String where) {
    long now = view.heartbeats().wallClock();
    fields.put("ts", JsonTrees.time(now)).put("id", "what-if").put("portfolio", portfolio);
    try {
      Fill fill = decoder.decodeFill(JsonTrees.bytes(fields));
      return new ProposedTrade(fill.portfolio(), fill.symbol(), fill.quantity());
    } catch (BadRecordException bad) {
      throw new Refusal(
          HttpStatus.BAD_REQUEST,
          (bad.reason().startsWith("portfolio") ? "" : where) + bad.reason());
    }
  }

  /** Why a book that is not known cannot be judged, with the nearest name. */
  static String notKnown(String book, ScopedView visible) {
    List<String> names = visible.names();
    return "portfolio "
        + UserText.quote(book)
        + " is not known"
        + (names.isEmpty()
            ? ""
            : "; the nearest is " + UserText.quote(Spelling.nearest(book, names)));
  }

  /** Why an order of a parent cannot be judged, with the names of its books. */
  static String needsABook(String parent, List<String> books) {
    int most = 20;
    return "portfolio "
        + UserText.quote(parent)
        + " holds nothing itself, so an order would escape the limits of its books; name one of "
        + books.stream().limit(most).map(UserText::quote).collect(Collectors.joining(", "))
        + (books.size() > most ? " and " + (books.size() - most) + " more" : "");
  }
}
