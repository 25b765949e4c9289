package io.lowtide.market;

/** One day of an instrument. A field that is not known is NaN. */
public record Day(int date, double close, double volume, double spread) {

  /** This day, with the other's fields where its own are not known. */
  Day over(Day other) {
    return new Day(
        date,
        GivenValues.or(close, other.close),
        GivenValues.or(volume, other.volume),
        GivenValues.or(spread, other.spread));
  }
}
