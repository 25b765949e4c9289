package io.lowtide.limits;

import io.lowtide.measures.Flag;
import io.lowtide.measures.PositionRisk;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change of a limit's state.
 *
 * @param incidentId on the event that opens a breach and on the one that ends it
 * @param previous null on a limit's first event
 * @param topContributors the largest parts of the portfolio's OAMLR, largest first
 * @param expiredRaise the raise whose end brought it about, if one did
 */
public record LimitEvent(
    String eventId,
    @Nullable String incidentId,
    long time,
    @Nullable LimitState previous,
    LimitStatus status,
    Cause cause,
    List<PositionRisk> topContributors,
    Set<Flag> flags,
    @Nullable Limit expiredRaise) {}
