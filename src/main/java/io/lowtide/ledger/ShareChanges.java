package io.lowtide.ledger;

import io.lowtide.math.Rescaling;

/** All of a symbol's splits, at the times at which they take effect. */
public record ShareChanges(String symbol, Rescaling shares) {}
