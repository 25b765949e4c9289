package io.lowtide.web.access;

import io.javalin.http.HttpStatus;
import io.lowtide.config.UserText;

/**
 * An answer other than success. Its message is for the user, and starts with the field at fault.
 */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  public Refusal(HttpStatus status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static Refusal bad(String field, String problem) {
    return new Refusal(HttpStatus.BAD_REQUEST, field + " " + problem);
  }

  public static Refusal notFound(String field, String value) {
    return new Refusal(HttpStatus.NOT_FOUND, field + " " + UserText.quote(value) + " is not known");
  }

  public HttpStatus status() {
    return status;
  }
}
