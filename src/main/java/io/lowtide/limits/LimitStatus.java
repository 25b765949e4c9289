package io.lowtide.limits;

import org.jspecify.annotations.Nullable;

/**
 * How one limit stands.
 *
 * @param value NaN if unknown
 * @param incidentId null unless it is in breach
 */
public record LimitStatus(
    Limit limit, LimitState state, double value, double threshold, @Nullable String incidentId) {

  public double utilisation() {
    return value / threshold;
  }
}
