package io.lowtide.stream.stage;

import io.lowtide.market.Tick;
import org.jspecify.annotations.Nullable;

/** A record of the quotes or trades topic, and what was read from it. */
public final class TickRecord {
  final byte @Nullable [] bytes;
  final boolean isQuote;

  /** Whether {@link PlainTickParser} could read it, into the five fields below. */
  boolean plain;

  long time;
  int symbolFrom;
  int symbolTo;

  /** A quote's bid or a trade's price. */
  double first;

  /** A quote's ask or a trade's size. */
  double second;

  /** Otherwise, what the general decoder made of it. */
  @Nullable Tick decoded;

  @Nullable String rejection;

  public TickRecord(byte @Nullable [] bytes, boolean isQuote) {
    this.bytes = bytes;
    this.isQuote = isQuote;
  }
}
