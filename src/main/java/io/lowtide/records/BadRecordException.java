package io.lowtide.records;

/** A record or row that cannot be used. The message is the reason, for the user. */
public final class BadRecordException extends Exception {
  private static final long serialVersionUID = 1;
  private static final int MAX_SHOWN = 60;

  public BadRecordException(String reason) {
    super(reason, null, false, false);
  }

  /** Says what is wrong with a value: {@code bid "x" is not a number}. */
  public BadRecordException(Field field, String value, String cause) {
    this(field.label() + " " + quote(value) + " " + cause);
  }

  /** A user's text, cut short and safe to print on a terminal. */
  public static String quote(String text) {
    String cut = text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
    return '"' + cut.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "?") + '"';
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
