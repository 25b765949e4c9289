package io.lowtide.market;

import java.util.Objects;

/**
 * All of the configuration that a figure can depend on.
 *
 * @param currency the base currency
 * @param session the hours of an instrument that has none of its own
 */
public record Settings(String currency, Session session, ModelSettings model) {
  public static final Settings DEFAULTS =
      new Settings("USD", Session.ALWAYS_OPEN, ModelSettings.DEFAULTS);

  public Session sessionOf(Instrument instrument) {
    return Objects.requireNonNullElse(instrument.session(), session);
  }
}
