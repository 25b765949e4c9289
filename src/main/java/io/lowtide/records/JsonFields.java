package io.lowtide.records;

import com.fasterxml.jackson.databind.JsonNode;
import io.lowtide.market.Nanos;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The fields of a JSON object. */
final class JsonFields implements Fields {
  private final JsonNode object;

  JsonFields(JsonNode object) {
    this.object = object;
  }

  @Override
  public @Nullable String text(Field field) throws BadRecordException {
    JsonNode value = object.path(field.label());
    if (value.isContainerNode()) {
      throw new BadRecordException(field.label() + " must be a single value");
    }
    return value.isMissingNode() || value.isNull() || value.asText().isBlank()
        ? null
        : value.asText().strip();
  }

  @Override
  public double number(Field field) throws BadRecordException {
    String text = text(field);
    try {
      return text == null ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new BadRecordException(field, String.valueOf(text), "is not a number");
    }
  }

  @Override
  public long time(Field field, ZoneId zone) throws BadRecordException {
    String text = text(field);
    long time = text == null ? Nanos.NONE : Timestamps.parse(text, zone);
    if (text != null && time == Nanos.NONE) {
      throw new BadRecordException(field, text, "is not a time");
    }
    return time;
  }
}
