package io.lowtide.math;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The effective bid-ask spread from open, high, low and close prices: the estimator of Ardia,
 * Guidotti and Kroencke, Journal of Financial Economics 161 (2024), 103916.
 *
 * <p>An open or a close is a trade at the bid or the ask, so the returns into and out of it pull
 * against each other by an amount that grows with the spread. The estimator measures that in two
 * ways, allows for days with few trades, and weighs the two by their precision.
 */
public final class EdgeSpread {
  private EdgeSpread() {}

  /** One period's prices, all positive. */
  public record Prices(double open, double high, double low, double close) {
    double middle() {
      return (Math.log(high) + Math.log(low)) / 2;
    }
  }

  /** Relative to the price; NaN if the prices hardly move. Periods are oldest first. */
  public static double of(List<Prices> periods) {
    int n = Math.max(0, periods.size() - 1);
    double[] moved = new double[n];
    double[] openToMiddle = new double[n];
    double[] closeToMiddle = new double[n];
    double[] overnight = new double[n];
    double opensInside = 0;
    double closesInside = 0;
    for (int t = 0; t < n; t++) {
      Prices before = periods.get(t);
      Prices now = periods.get(t + 1);
      moved[t] = now.high != now.low || now.low != before.close ? 1 : 0;
      opensInside += moved[t] * awayFromEnds(now.open, now) / n;
      closesInside += moved[t] * awayFromEnds(before.close, before) / n;
      openToMiddle[t] = now.middle() - Math.log(now.open);
      closeToMiddle[t] = now.middle() - Math.log(before.close);
      overnight[t] = Math.log(now.open / before.close);
    }
    if (StatUtils.sum(moved) < 2 || opensInside == 0 || closesInside == 0) {
      return Double.NaN;
    }
    double[] fromOpen = centred(openToMiddle, moved);
    double[] fromClose = centred(closeToMiddle, moved);
    double[] gap = centred(overnight, moved);
    double[] first = new double[n];
    double[] second = new double[n];
    for (int t = 0; t < n; t++) {
      double intoClose = Math.log(periods.get(t).close) - periods.get(t).middle();
      double intoOpen = intoClose + overnight[t];
      first[t] =
          -4 * (fromOpen[t] * intoOpen / opensInside + fromClose[t] * intoClose / closesInside);
      second[t] =
          -4 * (fromOpen[t] * overnight[t] / opensInside + gap[t] * intoClose / closesInside);
    }
    double firstNoise = StatUtils.populationVariance(first);
    double secondNoise = StatUtils.populationVariance(second);
    double weight = firstNoise + secondNoise > 0 ? secondNoise / (firstNoise + secondNoise) : 0.5;
    return Math.sqrt(
        Math.abs(weight * StatUtils.mean(first) + (1 - weight) * StatUtils.mean(second)));
  }

  private static int awayFromEnds(double price, Prices period) {
    return (price != period.high ? 1 : 0) + (price != period.low ? 1 : 0);
  }

  /** Less the drift, which only a period with a change of price can have. */
  private static double[] centred(double[] returns, double[] moved) {
    double drift = StatUtils.sum(returns) / StatUtils.sum(moved);
    return IntStream.range(0, returns.length)
        .mapToDouble(t -> returns[t] - moved[t] * drift)
        .toArray();
  }
}
