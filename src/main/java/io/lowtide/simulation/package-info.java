/** Seeded, simulated markets. Nothing here is real market data. Internal: not an API. */
@NullMarked
package io.lowtide.simulation;

import org.jspecify.annotations.NullMarked;
