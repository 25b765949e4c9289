package io.lowtide.web.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.Previews;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.ChangeNote;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.records.output.AuditEntry;
import io.lowtide.records.output.Output;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * States a NAV or an instrument's attributes. Each is a record on its topic, like any other, and is
 * audited first, so that none takes effect unaudited.
 */
record ReferenceRoutes(ReadModel view, Backend backend) {
  private static final List<String> USUAL = List.of("issuer", "sector", "country", "rating");
  private static final String OWN = "attributes";

  void addTo(Routes routes) {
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
    Nav last = Previews.nav(backend.published(), portfolio);
    long now = view.heartbeats().now();
    boolean dated = body.hasNonNull("ts");
    if (!dated) {
      body.put("ts", JsonTrees.time(last == null ? now : Math.max(now, last.time() + Nanos.MILLI)));
    }
    Input.OfNav input = (Input.OfNav) decode(Kind.NAVS, body);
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
      request.answer(JsonTrees.record().setAll(record(new Input.OfNav(last))));
      return;
    }
    audit(
        AuditEntry.Action.NAV_STATED,
        request.note(body),
        last == null ? null : record(new Input.OfNav(last)),
        record(input));
    write(input);
    request.answerOnce(
        () -> input.nav().equals(Previews.nav(backend.published(), portfolio)),
        () -> JsonTrees.record().setAll(record(input)));
  }

  private void attributes(Request request) {
    String symbol = request.required("symbol");
    if (!request.visible().holds(symbol)) {
      throw Refusal.notFound("symbol", symbol);
    }
    request.answer(attributesOf(instrument(symbol)));
  }

  /** A record replaces the last one whole, so the present one is written again with the changes. */
  private void setAttributes(Request request) {
    // Every portfolio's limits slice by them.
    request.require(Right.CHANGE, Scope.EVERY);
    ObjectNode body =
        request.body("symbol", "issuer", "sector", "country", "rating", OWN, "comment");
    Instrument present = instrument(Request.text(body, "symbol"));
    ObjectNode record = record(new Input.OfInstrument(present));
    // The next position file would replace a provisional record, and these attributes with it.
    record.remove("provisional");
    USUAL.stream()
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
    Input.OfInstrument input = (Input.OfInstrument) decode(Kind.INSTRUMENTS, record);
    ChangeNote note = request.note(body);
    if (!input.instrument().attributes().equals(present.attributes())) {
      audit(
          AuditEntry.Action.ATTRIBUTES_SET,
          note,
          attributesOf(present),
          attributesOf(input.instrument()));
      write(input);
    }
    request.answerOnce(
        () -> instrument(present.symbol()).attributes().equals(input.instrument().attributes()),
        () -> attributesOf(input.instrument()));
  }

  private static JsonNode checked(String field, JsonNode value) {
    if (!value.isNull() && !value.isTextual()) {
      throw Refusal.bad(field, "must be text, or null to remove it");
    }
    return value;
  }

  private Instrument instrument(String symbol) {
    Instrument instrument = Previews.instrument(backend.published(), symbol);
    if (instrument == null) {
      throw Refusal.notFound("symbol", symbol);
    }
    return instrument;
  }

  private static ObjectNode attributesOf(Instrument instrument) {
    ObjectNode record = record(new Input.OfInstrument(instrument));
    ObjectNode json = JsonTrees.record().put("symbol", instrument.symbol());
    USUAL.forEach(name -> json.set(name, record.get(name)));
    return json.set(OWN, record.withObjectProperty(OWN));
  }

  private Input decode(Kind kind, JsonNode record) {
    try {
      return new InputDecoder(view.config())
          .decode(kind, JsonTrees.bytes(record), view.heartbeats().wallClock());
    } catch (BadRecordException bad) {
      throw new Refusal(HttpStatus.BAD_REQUEST, bad.reason());
    }
  }

  private void audit(
      AuditEntry.Action action, ChangeNote note, @Nullable JsonNode before, JsonNode after) {
    AuditEntry entry =
        new AuditEntry(
            view.heartbeats().wallClock(),
            action,
            note,
            "",
            null,
            before == null ? null : before.toString(),
            after.toString());
    backend.write(Output.AUDIT.label(), "", entry.toJson());
  }

  private void write(Input input) {
    backend.write(input.kind().label(), input.key(), InputEncoder.encode(input));
  }

  private static ObjectNode record(Input input) {
    return JsonTrees.parse(InputEncoder.encode(input));
  }
}
