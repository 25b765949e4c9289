/**
 * Liquidity alerts: each instrument against what is usual for its time of day. Internal: not an
 * API.
 */
@NullMarked
package io.lowtide.alerts;

import org.jspecify.annotations.NullMarked;
