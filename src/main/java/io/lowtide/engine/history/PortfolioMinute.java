package io.lowtide.engine.history;

import io.lowtide.limits.LimitStatus;
import io.lowtide.measures.PortfolioRisk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A portfolio and its limits at the end of a minute.
 *
 * @param time of the newest input in the minute, or its start if it had none
 * @param date the day that it belongs to
 * @param risk null if it has only limits
 * @param inDoubt its figures cannot be relied on, or a limit on its OAMLR is {@code UNKNOWN}
 * @param threshold of its tightest limit on OAMLR; NaN with none
 * @param limits each with its worst slice
 * @param lastFilled the symbol of the last of its fills
 */
public record PortfolioMinute(
    String portfolio,
    long time,
    int date,
    @Nullable PortfolioRisk risk,
    boolean inDoubt,
    double threshold,
    List<LimitStatus> limits,
    int fills,
    @Nullable String lastFilled) {}
