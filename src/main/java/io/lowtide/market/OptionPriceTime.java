package io.lowtide.market;

/**
 * When an option's price was last set by a tick.
 *
 * @param underlyingPrice at that time; NaN until the risk stage has looked it up, or if it cannot
 * @param heldVolatility stands in for the implied one in a step of an explanation; otherwise NaN
 */
public record OptionPriceTime(long time, double underlyingPrice, double heldVolatility) {
  public OptionPriceTime(long time, double underlyingPrice) {
    this(time, underlyingPrice, Double.NaN);
  }
}
