/**
 * Trades, limits and redemptions that are tried on a copy of the portfolios. Internal: not an API.
 */
@NullMarked
package io.lowtide.web.api.trial;

import org.jspecify.annotations.NullMarked;
