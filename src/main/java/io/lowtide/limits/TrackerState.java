package io.lowtide.limits;

import org.jspecify.annotations.Nullable;

/**
 * What must outlive a restart for a limit's events to form one chain.
 *
 * @param ended the limit is no longer in force on this portfolio
 * @param state null before its first event
 * @param events how many it has had
 * @param baseValue the utilisation at its {@link Baseline}, plus the steps that trades have made
 *     since
 * @param peak of its open incident
 */
public record TrackerState(
    Limit limit,
    boolean ended,
    @Nullable LimitState state,
    @Nullable String incidentId,
    long events,
    double baseValue,
    Peak peak) {}
