package io.lowtide.web.access;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.lowtide.config.UserText;
import java.util.Map;

/**
 * An answer other than success. Its message is for the user, and starts with the field at fault.
 */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;
  private final transient Map<String, JsonNode> details;

  public Refusal(HttpStatus status, String message) {
    this(status, message, Map.of());
  }

  /**
   * @param details fields of the answer, beside its message
   */
  public Refusal(HttpStatus status, String message, Map<String, JsonNode> details) {
    super(message, null, false, false);
    this.status = status;
    this.details = details;
  }

  public static Refusal bad(String field, String problem) {
    return new Refusal(HttpStatus.BAD_REQUEST, field + " " + problem);
  }

  public static Refusal notFound(String field, String value) {
    return new Refusal(HttpStatus.NOT_FOUND, field + " " + UserText.quote(value) + " is not known");
  }

  public Map<String, JsonNode> details() {
    return details;
  }

  public HttpStatus status() {
    return status;
  }
}
