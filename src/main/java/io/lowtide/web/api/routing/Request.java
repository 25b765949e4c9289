package io.lowtide.web.api.routing;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.AskedTime;
import io.lowtide.config.Scope;
import io.lowtide.config.Spelling;
import io.lowtide.config.UserText;
import io.lowtide.engine.BadInputException;
import io.lowtide.limits.ChangeNote;
import io.lowtide.market.Nanos;
import io.lowtide.records.fields.InputJson;
import io.lowtide.records.input.LimitKind;
import io.lowtide.records.output.JsonRecords;
import io.lowtide.web.access.AccessControl;
import io.lowtide.web.access.Caller;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.JsonTrees;
import io.lowtide.web.view.ScopedView;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One request by a known caller. What is wrong with it is thrown as a {@link Refusal}.
 *
 * @param visible what the caller may read
 * @param doubt why the figures may be out of date, which each answer then says; null if they are
 *     not
 */
public record Request(
    Context http, Caller caller, ScopedView visible, @Nullable String doubt, BodyReader bodies) {

  /** Refuses unknown or repeated parameters, since ignoring one would give a misleading answer. */
  void requireOnly(List<String> parameters) {
    http.queryParamMap()
        .forEach(
            (name, values) -> {
              if (!name.isEmpty() && !parameters.contains(name)) {
                throw Refusal.bad(
                    UserText.quote(name),
                    "is not a parameter of this route, which takes "
                        + (parameters.isEmpty() ? "none" : String.join(", ", parameters)));
              }
              if (!name.isEmpty() && values.size() != 1) {
                throw Refusal.bad(name, "must be given once, and be URL-encoded");
              }
            });
  }

  /**
   * A portfolio that the caller may not read is refused as one that does not exist would be.
   *
   * @param portfolio a name or a pattern; {@link Scope#EVERY} for what reaches all portfolios
   */
  public void require(Right needed, String portfolio) {
    boolean every = portfolio.equals(Scope.EVERY);
    if (!every && !caller.reads(portfolio)) {
      throw Refusal.notFound("portfolio", portfolio);
    }
    if (!caller.may(needed, portfolio)) {
      if (caller.isAnonymous()) {
        throw AccessControl.notSignedIn(http);
      }
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "%s has no right to %s on %s"
              .formatted(
                  caller.name(),
                  needed.name().toLowerCase(Locale.ROOT),
                  every ? "all portfolios" : UserText.quote(portfolio)));
    }
  }

  public @Nullable String optional(String name) {
    return http.queryParam(name);
  }

  public String required(String name) {
    String value = optional(name);
    if (value == null || value.isBlank()) {
      throw Refusal.bad(name, "is missing");
    }
    return value;
  }

  /**
   * @param zone of a time that has no offset
   */
  public long time(String name, ZoneId zone) {
    try {
      return AskedTime.parse(name, required(name), zone);
    } catch (BadInputException notATime) {
      throw new Refusal(HttpStatus.BAD_REQUEST, String.valueOf(notATime.getMessage()));
    }
  }

  /** A JSON object with none but these fields: a misspelt {@code validTo} must not go unnoticed. */
  public ObjectNode body(String... fields) {
    return body(BodyReader.MOST_BYTES, fields);
  }

  public ObjectNode body(int mostBytes, String... fields) {
    // No form on another site can send this type, and a script there would have to ask first.
    if (!String.valueOf(http.contentType()).matches("(?i)application/json\\s*(;.*)?")) {
      throw new Refusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Content-Type must be application/json");
    }
    byte[] bytes = bodies.read(http, mostBytes);
    try {
      return only(
          InputJson.MAPPER
              .reader()
              .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(bytes),
          "body",
          fields);
    } catch (IOException | NumberFormatException unreadable) {
      throw Refusal.bad("body", "is " + InputJson.cause(unreadable));
    }
  }

  public static ObjectNode only(@Nullable JsonNode json, String what, String... fields) {
    if (!(json instanceof ObjectNode object)) {
      throw Refusal.bad(what, "must be a JSON object");
    }
    List<String> known = List.of(fields);
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!known.contains(field.getKey())) {
        throw Refusal.bad(
            UserText.quote(field.getKey()),
            "is not a field of "
                + what
                + "; the nearest is "
                + Spelling.nearest(UserText.quote(field.getKey()).replace("\"", ""), known));
      }
    }
    return object;
  }

  public static String text(JsonNode body, String field) {
    String text = body.path(field).textValue();
    if (text == null || text.isBlank()) {
      throw Refusal.bad(
          field, body.hasNonNull(field) && text == null ? "must be text" : "is missing");
    }
    return text;
  }

  public ChangeNote note(JsonNode body) {
    JsonNode comment = body.path("comment");
    if (body.hasNonNull("comment")
        && (!comment.isTextual() || comment.asText().length() > LimitKind.LONGEST_COMMENT)) {
      throw Refusal.bad(
          "comment", "must be text of at most " + LimitKind.LONGEST_COMMENT + " characters");
    }
    return new ChangeNote(
        caller.name(), comment.asText("").isBlank() ? null : comment.asText().strip());
  }

  public void answer(JsonNode json) {
    answer(JsonTrees.bytes(json));
  }

  public void answer(byte[] json) {
    http.contentType("application/json").result(doubt == null ? json : warned(json, doubt));
  }

  /** For an answer that may be too large for the heap. */
  public void stream(JsonRecords.Body body) {
    try {
      JsonRecords.stream(
          http.contentType("application/json").outputStream(),
          json -> {
            body.write(json);
            if (doubt != null) {
              json.writeStringField("warning", doubt);
            }
          });
    } catch (IOException hungUp) {
      // There is nobody left to tell.
    }
  }

  /** Appends the warning as bytes, since a report is never parsed into a tree. */
  private static byte[] warned(byte[] object, String warning) {
    byte[] field = JsonTrees.bytes(JsonTrees.object().put("warning", warning));
    byte[] joined = Arrays.copyOf(object, object.length - 1 + field.length);
    System.arraycopy(field, 0, joined, object.length - 1, field.length);
    joined[object.length - 1] = ',';
    return joined;
  }

  /** Answers 200 once the engine shows a change that Kafka has, or 202 if it is slow to. */
  public void answerOnce(BooleanSupplier shown, Supplier<JsonNode> json) {
    http.status(await(shown) ? HttpStatus.OK : HttpStatus.ACCEPTED);
    answer(json.get());
  }

  /** Waits up to three seconds for the view to show something, and returns whether it does. */
  public static boolean await(BooleanSupplier shown) {
    for (int waits = 0; waits < 150 && !shown.getAsBoolean(); waits++) {
      LockSupport.parkNanos(20 * Nanos.MILLI);
    }
    return shown.getAsBoolean();
  }
}
