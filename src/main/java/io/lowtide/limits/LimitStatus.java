package io.lowtide.limits;

import io.lowtide.doubts.Doubt;
import io.lowtide.measures.Flag;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one limit stands on one portfolio, or on one slice of it.
 *
 * @param incidentId null unless it is in breach
 * @param peak of the incident that is open or has just ended, else {@link Peak#NONE}
 * @param doubts those that keep it from being {@code OK} or {@code WARNING}
 */
public record LimitStatus(
    Limit limit,
    LimitState state,
    LimitReading reading,
    @Nullable String incidentId,
    Peak peak,
    List<Doubt> doubts,
    boolean holdingsExcluded) {
  /** The order of a report. */
  public static final Comparator<LimitStatus> BY_NAME =
      Comparator.comparing((LimitStatus status) -> status.limit().id())
          .thenComparing(status -> status.limit().portfolio())
          .thenComparing(status -> Objects.requireNonNullElse(status.limit().slice(), ""));

  private static final List<LimitState> GRAVITY =
      List.of(LimitState.OK, LimitState.WARNING, LimitState.UNKNOWN, LimitState.BREACH);

  /** The worst comes last. */
  static final Comparator<LimitStatus> BY_GRAVITY =
      Comparator.comparingInt((LimitStatus status) -> GRAVITY.indexOf(status.state()))
          .thenComparingDouble(LimitStatus::utilisation);

  public Set<Flag> flags() {
    Set<Flag> flags = Flag.of(doubts, holdingsExcluded);
    if (reading.matchesNothing()) {
      flags.add(Flag.MATCHES_NOTHING);
    }
    return flags;
  }

  /** NaN if unknown. */
  public double value() {
    return reading.value();
  }

  /** In the measure's own unit. */
  public double threshold() {
    return reading.threshold();
  }

  public double utilisation() {
    return reading.utilisation();
  }
}
