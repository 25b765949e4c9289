package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.engine.input.Input;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.ChangeNote;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** States a NAV or an instrument's attributes. Limits rest on both, so four eyes holds for them. */
public record ReferenceRoutes(ReadModel view, References references, Proposer proposer) {
  private static final String OWN = References.OWN;

  public void addTo(Routes routes) {
    routes.post("navs", Right.CHANGE, this::stateNav);
    routes.get("attributes", this::attributes, "symbol");
    routes.post("attributes", Right.CHANGE, this::setAttributes);
  }

  private void stateNav(Request request) {
    ObjectNode body = request.body("portfolio", "nav", "currency", "ts", "comment");
    String portfolio = Request.text(body, "portfolio");
    request.require(Right.CHANGE, portfolio);
    if (!view.risk().knows(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    if (!body.has("nav")) {
      throw Refusal.bad("nav", "is missing");
    }
    Nav last = references.nav(portfolio);
    long now = view.heartbeats().now();
    boolean dated = body.hasNonNull("ts");
    Input.OfNav input = (Input.OfNav) references.read(body);
    if (input.nav().amount() <= 0) {
      throw Refusal.bad("nav", "must be above 0");
    }
    if (last != null && input.nav().time() <= last.time() && !last.equals(input.nav())) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "ts must be after that of the newest NAV, " + JsonTrees.time(last.time()));
    }
    // The same amount again within a minute is a retry. Later, it says that the NAV still holds.
    if (last != null
        && last.amount() == input.nav().amount()
        && Objects.equals(last.currency(), input.nav().currency())
        && (dated ? last.time() == input.nav().time() : last.time() > now - Nanos.MINUTE)) {
      request.answer(JsonTrees.record().setAll(References.show(new Input.OfNav(last))));
      return;
    }
    // One that has no time is dated when it is approved.
    ObjectNode proposed = References.show(input);
    submit(request, body, input, dated ? proposed : proposed.without("ts"));
  }

  private void attributes(Request request) {
    String symbol = request.required("symbol");
    if (!request.visible().holds(symbol)) {
      throw Refusal.notFound("symbol", symbol);
    }
    request.answer(attributesOf(symbol));
  }

  /** A record replaces the last one whole, so the present one is written again with the changes. */
  private void setAttributes(Request request) {
    // Every portfolio's limits slice by them.
    request.require(Right.CHANGE, Scope.EVERY);
    ObjectNode body =
        request.body("symbol", "issuer", "sector", "country", "rating", OWN, "comment");
    ObjectNode record = attributesOf(Request.text(body, "symbol"));
    References.USUAL.stream()
        .filter(body::has)
        .forEach(name -> record.set(name, checked(name, body.get(name))));
    if (body.has(OWN) && !body.get(OWN).isObject()) {
      throw Refusal.bad(OWN, "must be a JSON object");
    }
    for (Map.Entry<String, JsonNode> own : body.path(OWN).properties()) {
      String name = own.getKey().strip().toLowerCase(Locale.ROOT);
      if (!name.matches("[\\p{L}\\p{N}_ -]{1,64}") || Instrument.ATTRIBUTES.contains(name)) {
        throw Refusal.bad(
            OWN,
            "must have names of 1 to 64 letters, digits, spaces, - and _, other than "
                + String.join(", ", Instrument.ATTRIBUTES));
      }
      record.withObjectProperty(OWN).set(name, checked(OWN + "." + name, own.getValue()));
    }
    Input input = references.read(record);
    if (references.isShown(input)) {
      request.answer(References.show(input));
    } else {
      submit(request, body, input, References.show(input));
    }
  }

  private void submit(Request request, JsonNode body, Input input, ObjectNode proposed) {
    ChangeNote note = request.note(body);
    if (view.config().access().fourEyes()) {
      proposer.proposeReference(request, references.replacedBy(proposed), proposed, note);
      return;
    }
    references.write(input, note);
    request.answerOnce(
        () -> references.isShown(input), () -> JsonTrees.record().setAll(References.show(input)));
  }

  private static JsonNode checked(String field, JsonNode value) {
    if (!value.isNull() && !value.isTextual()) {
      throw Refusal.bad(field, "must be text, or null to remove it");
    }
    return value;
  }

  private ObjectNode attributesOf(String symbol) {
    return References.show(new Input.OfInstrument(references.instrument(symbol)));
  }
}
