package io.lowtide.market;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of an instrument. What is null comes from the configuration.
 *
 * @param currency case matters: {@code GBp} is a hundredth of {@code GBP}
 */
public record Instrument(
    String symbol,
    @Nullable String name,
    @Nullable String currency,
    double multiplier,
    @Nullable Session session,
    @Nullable Duration staleAfter,
    GivenValues given) {

  /** An instrument that has no record. */
  public static Instrument plain(String symbol) {
    return new Instrument(symbol, null, null, 1, null, null, GivenValues.NONE);
  }
}
