package io.lowtide.web.api.limits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.analysis.whatif.Previews;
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
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes NAVs and instruments' attributes, in the form in which the routes and the audit
 * trail show them. Each is a record on its topic, like any other.
 */
public record References(ReadModel view, Backend backend) {
  static final List<String> USUAL = List.of("issuer", "sector", "country", "rating");
  static final String OWN = "attributes";

  @Nullable Nav nav(String portfolio) {
    return Previews.nav(backend.published(), portfolio);
  }

  Instrument instrument(String symbol) {
    Instrument instrument = Previews.instrument(backend.published(), symbol);
    if (instrument == null) {
      throw Refusal.notFound("symbol", symbol);
    }
    return instrument;
  }

  /** The present NAV of its portfolio, or the present attributes of its symbol. */
  @Nullable ObjectNode replacedBy(JsonNode shown) {
    if (shown.has("nav")) {
      Nav nav = nav(shown.path("portfolio").asText());
      return nav == null ? null : show(new Input.OfNav(nav));
    }
    Instrument instrument = Previews.instrument(backend.published(), shown.path("symbol").asText());
    return instrument == null ? null : show(new Input.OfInstrument(instrument));
  }

  /** A NAV with no time is dated now. Attributes go into the instrument's present record. */
  Input read(ObjectNode shown) {
    if (!shown.has("nav")) {
      ObjectNode record = record(new Input.OfInstrument(instrument(shown.path("symbol").asText())));
      // The next position file would replace a provisional record, and these attributes with it.
      record.remove("provisional");
      return decode(Kind.INSTRUMENTS, record.setAll(shown));
    }
    ObjectNode record = shown.deepCopy();
    if (!record.hasNonNull("ts")) {
      Nav last = nav(record.path("portfolio").asText());
      long now = view.heartbeats().now();
      record.put(
          "ts", JsonTrees.time(last == null ? now : Math.max(now, last.time() + Nanos.MILLI)));
    }
    return decode(Kind.NAVS, record);
  }

  static ObjectNode show(Input input) {
    ObjectNode record = record(input);
    if (!(input instanceof Input.OfInstrument of)) {
      return record;
    }
    ObjectNode json = JsonTrees.record().put("symbol", of.instrument().symbol());
    USUAL.forEach(name -> json.set(name, record.get(name)));
    return json.set(OWN, record.withObjectProperty(OWN));
  }

  /** It is audited first, so that none takes effect unaudited. */
  void write(Input input, ChangeNote note) {
    ObjectNode after = show(input);
    ObjectNode before = replacedBy(after);
    AuditEntry entry =
        new AuditEntry(
            view.heartbeats().wallClock(),
            input instanceof Input.OfNav
                ? AuditEntry.Action.NAV_STATED
                : AuditEntry.Action.ATTRIBUTES_SET,
            note,
            "",
            null,
            before == null ? null : before.toString(),
            after.toString());
    backend.write(Output.AUDIT.label(), "", entry.toJson());
    backend.write(input.kind().label(), input.key(), InputEncoder.encode(input));
  }

  boolean isShown(Input input) {
    return show(input).equals(replacedBy(show(input)));
  }

  private Input decode(Kind kind, JsonNode record) {
    try {
      return new InputDecoder(view.config())
          .decode(kind, JsonTrees.bytes(record), view.heartbeats().wallClock());
    } catch (BadRecordException bad) {
      throw new Refusal(HttpStatus.BAD_REQUEST, bad.reason());
    }
  }

  private static ObjectNode record(Input input) {
    return JsonTrees.parse(InputEncoder.encode(input));
  }
}
