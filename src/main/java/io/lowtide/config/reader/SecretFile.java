package io.lowtide.config.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowtide.config.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value written as <code>${file:PATH}</code>, which stands for the text of that file. */
final class SecretFile {
  private static final int MAX_BYTES = 1 << 20;

  /** The keys that may come from a file. No error message quotes their values. */
  private static final Pattern KEYS =
      Pattern.compile(
          "kafka\\..*|access\\.tokens\\..*\\.secret|webhooks\\..*\\.(url|routingKey)|registry\\.password"
              + "|history\\.(url|password)|access\\.oidc\\.(client|session)Secret");

  /**
   * A reference with a second colon, other than a drive's, is left for one of Kafka's own config
   * providers.
   */
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{file:((?:[A-Za-z]:)?[^:]+)}");

  private SecretFile() {}

  static String resolve(String key, String text, Entry entry) {
    Matcher reference = REFERENCE.matcher(text);
    if (!reference.matches()) {
      return text;
    }
    if (!KEYS.matcher(key).matches()) {
      throw entry.error(
          key
              + " cannot come from a file; only Kafka's settings, the secrets under access, webhook URLs and keys, passwords and history.url can");
    }
    String path = reference.group(1).strip();
    String names = key + " names the file " + path + ", which ";
    byte[] bytes;
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw entry.error(names + "does not exist");
    } catch (AccessDeniedException e) {
      throw entry.error(names + "this user may not read");
    } catch (IOException | InvalidPathException e) {
      throw entry.error(names + "cannot be read as a file");
    }
    String secret =
        new String(bytes, Objects.requireNonNullElse(UserText.unicodeOf(bytes), UTF_8))
            .replace("\ufeff", "")
            .strip();
    if (bytes.length > MAX_BYTES || secret.isEmpty()) {
      throw entry.error(names + (secret.isEmpty() ? "is empty" : "is over 1 MiB"));
    }
    return secret;
  }
}
