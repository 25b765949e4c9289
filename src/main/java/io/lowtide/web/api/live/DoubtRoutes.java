package io.lowtide.web.api.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.Scope;
import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.OpenDoubt;
import io.lowtide.engine.input.Input;
import io.lowtide.engine.input.Kind;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.BadRecordException;
import io.lowtide.records.input.InputDecoder;
import io.lowtide.records.input.InputEncoder;
import io.lowtide.records.output.DoubtJson;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.api.routing.Backend;
import io.lowtide.web.api.routing.Request;
import io.lowtide.web.api.routing.Routes;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The open doubts and the rejects. A dismissal is a record on its topic, which the engine audits.
 */
public record DoubtRoutes(ReadModel view, Backend backend) {

  public void addTo(Routes routes) {
    routes.get("doubts", this::list);
    routes.get("rejects", this::rejects);
    routes.post("dismissals", Right.CHANGE, this::dismiss);
  }

  private void list(Request request) {
    request.answer(doubts(request.visible()));
  }

  /** A record that could not be read may be of any portfolio. */
  private void rejects(Request request) {
    request.require(Right.READ, Scope.EVERY);
    ObjectNode json = JsonTrees.record();
    json.putArray("rejects").addAll(view.rejects().newestFirst(Scope.ALL).toList());
    request.answer(json);
  }

  /** It is dated as the newest doubt that it ends, so that it can end none that is yet to begin. */
  private void dismiss(Request request) {
    ObjectNode body = request.body("flag", "symbol", "portfolio", "comment");
    String user = request.note(body).changedBy();
    body.put("changedBy", user);
    Dismissal asked = decode(body.put("ts", JsonTrees.time(view.heartbeats().wallClock())));
    request.require(Right.CHANGE, Objects.requireNonNullElse(asked.portfolio(), Scope.EVERY));
    long since =
        endedBy(at(asked, Nanos.NEVER))
            .mapToLong(OpenDoubt::since)
            .max()
            .orElseThrow(
                () ->
                    new Refusal(
                        HttpStatus.NOT_FOUND, "flag names no open doubt that can be dismissed"));
    Dismissal dismissal = at(asked, since);
    Input input = new Input.OfDismissal(dismissal);
    backend.write(Kind.DISMISSALS.label(), input.key(), InputEncoder.encode(input));
    request.answerOnce(
        () -> endedBy(dismissal).findAny().isEmpty(), () -> doubts(request.visible()));
  }

  private static Dismissal at(Dismissal it, long time) {
    return new Dismissal(
        time, it.doubt(), it.symbol(), it.portfolio(), it.changedBy(), it.comment());
  }

  private Stream<OpenDoubt> endedBy(Dismissal dismissal) {
    return view.doubts().stream()
        .filter(OpenDoubt::dismissible)
        .filter(
            open -> dismissal.ends(open.doubt(), open.symbol(), open.portfolio(), open.since()));
  }

  private Dismissal decode(JsonNode record) {
    try {
      Input input =
          new InputDecoder(view.config())
              .decode(Kind.DISMISSALS, JsonTrees.bytes(record), view.heartbeats().wallClock());
      return ((Input.OfDismissal) input).dismissal();
    } catch (BadRecordException bad) {
      throw new Refusal(HttpStatus.BAD_REQUEST, bad.reason());
    }
  }

  private static ObjectNode doubts(ScopedView visible) {
    return JsonTrees.parse(JsonRecords.record(json -> DoubtJson.list(json, visible.doubts())))
        .put("leftOut", visible.doubtsLeftOut());
  }
}
