/**
 * Trades that have not been made: their effect, the most that fits, and those that end a breach.
 * Internal: not an API.
 */
@NullMarked
package io.lowtide.analysis.whatif;

import org.jspecify.annotations.NullMarked;
