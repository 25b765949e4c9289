package io.lowtide.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text that users wrote: its encoding, and how to show it. */
public final class UserText {
  public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private static final int MAX_SHOWN = 60;
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");

  private UserText() {}

  /** In quotes, cut short, and safe to print on a terminal. */
  public static String quote(String text) {
    return '"'
        + printable(text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text)
        + '"';
  }

  /** With a question mark for each character that could drive a terminal. */
  public static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  /** The Unicode encoding that a text's first bytes show it to be in; null if they show none. */
  public static @Nullable Charset unicodeOf(byte[] start) {
    String head = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (head.equals("fffe0000") || head.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (head.matches("fffe.*|(?!00)..00(?!00)..00")) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.matches("feff.*|00(?!00)..00(?!00)..")) {
      return StandardCharsets.UTF_16BE;
    }
    CharsetDecoder utf8 = UTF_8.newDecoder();
    boolean valid =
        !utf8.decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false).isError();
    return valid || head.startsWith("efbbbf") ? UTF_8 : null;
  }
}
