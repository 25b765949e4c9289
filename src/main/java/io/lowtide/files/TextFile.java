package io.lowtide.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.config.FileSettings;
import io.lowtide.config.UserText;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A text file in the encoding that its bytes show, or else the one that the user names, or else
 * Windows-1252.
 *
 * @param unicode what the first bytes show; null if they are not Unicode
 * @param start the first of its text
 */
record TextFile(Path path, @Nullable Charset unicode, Charset otherwise, String start) {
  private static final int SNIFFED = 1 << 15;

  static TextFile of(Path path, FileSettings settings) {
    byte[] bytes = FileBytes.start(path, SNIFFED);
    Charset otherwise =
        settings.encoding() == null ? UserText.WINDOWS_1252 : Charset.forName(settings.encoding());
    Charset unicode = UserText.unicodeOf(bytes);
    if (settings.encoding() != null
        && IntStream.range(0, bytes.length).allMatch(i -> bytes[i] > 0)) {
      unicode = null; // ASCII so far, which says nothing against the user's word
    }
    String start = new String(bytes, unicode == null ? otherwise : unicode);
    return new TextFile(path, unicode, otherwise, start.replace("\ufeff", ""));
  }

  String encoding() {
    return (unicode == null ? otherwise : unicode).name();
  }

  Reader open() throws IOException {
    CharsetDecoder decoder =
        UTF_8.equals(unicode)
            ? new Utf8OrWindows()
            : (unicode == null ? otherwise : unicode).newDecoder();
    decoder.onUnmappableCharacter(CodingErrorAction.REPLACE);
    decoder.onMalformedInput(CodingErrorAction.REPLACE);
    PushbackReader reader =
        new PushbackReader(new InputStreamReader(FileBytes.open(path), decoder));
    int first = reader.read();
    if (first >= 0 && first != 0xfeff) {
      reader.unread(first);
    }
    return reader;
  }

  /** For a file that is ASCII for a long way before its first accent shows it not to be UTF-8. */
  private static final class Utf8OrWindows extends CharsetDecoder {
    private final CharsetDecoder utf8 = UTF_8.newDecoder();

    Utf8OrWindows() {
      super(UTF_8, 1, 1);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
      CoderResult result = utf8.decode(in, out, false);
      while (result.isError()) {
        if (!out.hasRemaining()) {
          return CoderResult.OVERFLOW;
        }
        out.put(new String(new byte[] {in.get()}, UserText.WINDOWS_1252));
        result = utf8.decode(in, out, false);
      }
      return result;
    }
  }
}
