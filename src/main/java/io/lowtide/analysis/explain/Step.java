package io.lowtide.analysis.explain;

/** The inputs that an explanation moves from the earlier state to the later, in this order. */
public enum Step {
  HOLDINGS("holdings", "Holdings"),
  PRICES("prices", "Prices"),
  EXCHANGE_RATES("exchangeRates", "Exchange rates"),
  VOLATILITIES("volatilities", "Volatilities"),
  CORRELATIONS("correlations", "Correlations and scenarios"),
  SPREADS("spreads", "Spreads"),
  VOLUMES("volumes", "Volumes"),
  OTHER("other", "Time, terms and NAV");

  private final String field;
  private final String label;

  Step(String field, String label) {
    this.field = field;
    this.label = label;
  }

  public String field() {
    return field;
  }

  public String label() {
    return label;
  }

  /** Whether the other's inputs have been moved once this step is done. */
  boolean includes(Step other) {
    return compareTo(other) >= 0;
  }

  /** The later value if its step is done by this one, and else the earlier. */
  <T> T pick(Step movedIn, T earlier, T later) {
    return includes(movedIn) ? later : earlier;
  }
}
