package io.lowtide.records.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.lowtide.market.Nanos;
import io.lowtide.measures.Flag;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;

/** Writes the fields that all output records share the form of. */
public final class JsonRecords {
  public static final int SCHEMA_VERSION = 1;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  /** Writes fields into an object that is already open. */
  public interface Body {
    void write(JsonGenerator json) throws IOException;
  }

  private JsonRecords() {}

  /** One object, with its {@code schemaVersion}, as UTF-8. */
  public static byte[] record(Body body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      writeRecord(json, body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The same to a stream, which stays open. A failure leaves the object unfinished. */
  public static void stream(OutputStream out, Body body) throws IOException {
    JsonGenerator json = FACTORY.createGenerator(out);
    writeRecord(json, body);
    json.close();
  }

  /** One indented object, with its {@code schemaVersion}, and a line break. */
  public static void print(Writer out, Body body) {
    try (JsonGenerator json = FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
      writeRecord(json, body);
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void writeRecord(JsonGenerator json, Body body) throws IOException {
    json.writeStartObject();
    json.writeNumberField("schemaVersion", SCHEMA_VERSION);
    body.write(json);
    json.writeEndObject();
  }

  /** A figure that could not be computed is null. */
  public static void number(JsonGenerator json, String name, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(name, value + 0.0); // -0.0 + 0.0 is 0.0
    } else {
      json.writeNullField(name);
    }
  }

  /** ISO 8601 in UTC. */
  public static String time(long time) {
    return Nanos.toInstant(time).toString();
  }

  static void flags(JsonGenerator json, Set<Flag> flags) throws IOException {
    json.writeArrayFieldStart("flags");
    for (Flag flag : flags) {
      json.writeString(flag.name());
    }
    json.writeEndArray();
  }
}
