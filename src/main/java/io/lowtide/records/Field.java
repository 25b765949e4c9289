package io.lowtide.records;

import java.util.Locale;
import java.util.regex.Pattern;

/** A field of an input record. */
public enum Field {
  TS,
  DATE,
  SYMBOL,
  PORTFOLIO,
  ID,
  VERSION,
  QUANTITY,
  BID,
  ASK,
  PRICE,
  SIZE,
  OPEN,
  HIGH,
  LOW,
  CLOSE,
  VOLUME,
  SPREAD,
  NAME,
  CURRENCY,
  MULTIPLIER,
  TIME_ZONE,
  DAYS,
  STALE_AFTER,
  VOLATILITY,
  SEVERE_VOLATILITY,
  SPREAD_VOLATILITY,
  DAILY_VOLUME,
  LIQUIDATION_DAYS,
  EXPECTED_RETURN,
  BETA,
  MEASURE,
  THRESHOLD,
  WARN_AT,
  VALID_FROM,
  VALID_TO,
  MATRIX;

  private final String label = camelCase(name());

  private static String camelCase(String name) {
    return Pattern.compile("_(.)")
        .matcher(name.toLowerCase(Locale.ROOT))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }

  /** Its name in JSON. */
  public String label() {
    return label;
  }
}
