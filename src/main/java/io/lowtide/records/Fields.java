package io.lowtide.records;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The values of one record or row. Each source has its own ways of writing numbers and times. */
public interface Fields {
  /** Without surrounding space; null if absent or empty. */
  @Nullable String text(Field field) throws BadRecordException;

  /** NaN if absent. */
  double number(Field field) throws BadRecordException;

  /** {@link Nanos#NONE} if absent; {@code zone} is for a time written without an offset. */
  long time(Field field, ZoneId zone) throws BadRecordException;
}
