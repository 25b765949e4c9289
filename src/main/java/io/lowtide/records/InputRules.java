package io.lowtide.records;

import io.lowtide.config.Config;
import io.lowtide.config.Durations;
import io.lowtide.config.SessionKeys;
import io.lowtide.ledger.Fill;
import io.lowtide.ledger.Position;
import io.lowtide.limits.Limit;
import io.lowtide.market.Bar;
import io.lowtide.market.GivenValues;
import io.lowtide.market.Instrument;
import io.lowtide.market.Nanos;
import io.lowtide.market.Quote;
import io.lowtide.market.Tick;
import io.lowtide.market.Trade;
import io.lowtide.risk.Measure;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** What makes an input valid, whether it comes from a file or a topic. */
public final class InputRules {
  /** No number may be larger, so that all products and sums of them stay finite. */
  public static final double MAX_MAGNITUDE = 1e15;

  private final Config config;

  public InputRules(Config config) {
    this.config = config;
  }

  public Object read(Kind kind, Fields f) throws BadRecordException {
    ZoneId zone = config.settings().session().timeZone();
    return switch (kind) {
      case QUOTES ->
          new Quote(
              time(f, Field.TS, zone),
              name(f, Field.SYMBOL),
              number(f, Field.BID),
              number(f, Field.ASK));
      case TRADES ->
          new Trade(
              time(f, Field.TS, zone),
              name(f, Field.SYMBOL),
              number(f, Field.PRICE),
              number(f, Field.SIZE));
      case BARS -> bar(f);
      case INSTRUMENTS -> instrument(f);
      case POSITIONS ->
          new Position(
              time(f, Field.TS, zone),
              portfolio(f),
              name(f, Field.SYMBOL),
              number(f, Field.QUANTITY));
      case FILLS ->
          new Fill(
              time(f, Field.TS, zone),
              name(f, Field.ID),
              (long) GivenValues.or(optional(f, Field.VERSION, 0), 0),
              portfolio(f),
              name(f, Field.SYMBOL),
              number(f, Field.QUANTITY));
      case LIMITS -> limit(f, zone);
      case CORRELATIONS -> throw new BadRecordException("a matrix has no fields");
    };
  }

  /** Whether an input is dated over an hour ahead of the wall clock. */
  public static boolean isAhead(Object input, long now) {
    long time =
        input instanceof Tick tick
            ? tick.time()
            : input instanceof Position position
                ? position.time()
                : input instanceof Fill fill
                    ? fill.time()
                    : input instanceof Bar bar
                        ? bar.date() * Nanos.DAY - 14 * Nanos.HOUR
                        : Nanos.NONE;
    return time > now + Nanos.HOUR;
  }

  private static Bar bar(Fields f) throws BadRecordException {
    double bid = optional(f, Field.BID, -MAX_MAGNITUDE);
    double ask = optional(f, Field.ASK, -MAX_MAGNITUDE);
    return new Bar(
        name(f, Field.SYMBOL),
        (int) Math.floorDiv(time(f, Field.DATE, ZoneOffset.UTC), Nanos.DAY),
        positive(f, Field.CLOSE),
        optional(f, Field.VOLUME, 0),
        bid > 0 && ask >= bid ? (ask - bid) / ((ask + bid) / 2) : optional(f, Field.SPREAD, 0));
  }

  private Instrument instrument(Fields f) throws BadRecordException {
    SessionKeys keys =
        new SessionKeys(
            f.text(Field.TIME_ZONE), f.text(Field.OPEN), f.text(Field.CLOSE), f.text(Field.DAYS));
    String stale = f.text(Field.STALE_AFTER);
    try {
      return new Instrument(
          name(f, Field.SYMBOL),
          f.text(Field.NAME),
          f.text(Field.CURRENCY),
          GivenValues.or(optional(f, Field.MULTIPLIER, 1e-15), 1),
          keys.equals(new SessionKeys(null, null, null, null))
              ? null
              : keys.over(config.settings().session()),
          stale == null
              ? null
              : Durations.parse(stale)
                  .orElseThrow(() -> new BadRecordException("staleAfter is not a duration")),
          new GivenValues(
              optional(f, Field.VOLATILITY, 0),
              optional(f, Field.SEVERE_VOLATILITY, 0),
              optional(f, Field.SPREAD, 0),
              optional(f, Field.SPREAD_VOLATILITY, 0),
              optional(f, Field.DAILY_VOLUME, 0),
              optional(f, Field.LIQUIDATION_DAYS, 1),
              optional(f, Field.EXPECTED_RETURN, -MAX_MAGNITUDE),
              optional(f, Field.BETA, -MAX_MAGNITUDE)));
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(String.valueOf(e.getMessage()));
    }
  }

  private static Limit limit(Fields f, ZoneId zone) throws BadRecordException {
    String symbol = f.text(Field.SYMBOL);
    String named = name(f, Field.MEASURE);
    Measure measure =
        Measure.named(named)
            .filter(m -> symbol == null ? m.ofPortfolio() : m.ofPosition())
            .orElseThrow(() -> new BadRecordException(Field.MEASURE, named, "is not known"));
    long to = f.time(Field.VALID_TO, zone);
    return new Limit(
        name(f, Field.ID),
        portfolio(f),
        symbol,
        measure,
        positive(f, Field.THRESHOLD),
        optional(f, Field.WARN_AT, 0),
        f.time(Field.VALID_FROM, zone),
        to == Nanos.NONE ? Nanos.NEVER : to);
  }

  private static String portfolio(Fields f) throws BadRecordException {
    String name = name(f, Field.PORTFOLIO);
    if (name.contains("|") || name.contains("*") || ("/" + name + "/").contains("//")) {
      throw new BadRecordException(Field.PORTFOLIO, name, "may not hold |, * or an empty part");
    }
    return name;
  }

  private static String name(Fields f, Field field) throws BadRecordException {
    String text = f.text(field);
    if (text == null) {
      throw missing(field);
    }
    return text;
  }

  private static long time(Fields f, Field field, ZoneId zone) throws BadRecordException {
    long time = f.time(field, zone);
    if (time == Nanos.NONE) {
      throw missing(field);
    }
    return time;
  }

  private static double positive(Fields f, Field field) throws BadRecordException {
    double value = number(f, field);
    if (value <= 0) {
      throw new BadRecordException(field.label() + " must be above 0");
    }
    return value;
  }

  private static double number(Fields f, Field field) throws BadRecordException {
    double value = optional(f, field, -MAX_MAGNITUDE);
    if (Double.isNaN(value)) {
      throw missing(field);
    }
    return value;
  }

  private static double optional(Fields f, Field field, double least) throws BadRecordException {
    double value = f.number(field);
    if (value < least || value > MAX_MAGNITUDE) {
      throw new BadRecordException(field.label() + " must be from " + least + " to 1e15");
    }
    return value;
  }

  private static BadRecordException missing(Field field) {
    return new BadRecordException(field.label() + " is missing");
  }
}
