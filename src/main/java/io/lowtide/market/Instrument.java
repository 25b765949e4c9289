package io.lowtide.market;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of an instrument. What is null comes from the configuration.
 *
 * @param currency case matters: {@code GBp} is a hundredth of {@code GBP}
 * @param modelled false for an option or a bond, whose risk does not follow from its own price
 * @param provisional whether it was gleaned from a position file, and so yields to any other record
 */
public record Instrument(
    String symbol,
    @Nullable String name,
    @Nullable String currency,
    double multiplier,
    @Nullable Session session,
    @Nullable Duration staleAfter,
    GivenValues given,
    boolean modelled,
    boolean provisional) {

  public Instrument(
      String symbol,
      @Nullable String name,
      @Nullable String currency,
      double multiplier,
      @Nullable Session session,
      @Nullable Duration staleAfter,
      GivenValues given) {
    this(symbol, name, currency, multiplier, session, staleAfter, given, true, false);
  }

  /** An instrument that has no record. */
  public static Instrument plain(String symbol) {
    return new Instrument(symbol, null, null, 1, null, null, GivenValues.NONE, true, true);
  }
}
