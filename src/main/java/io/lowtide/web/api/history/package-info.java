/**
 * Charts, explanations, the daily pack and whatever else is read from history. Internal: not an
 * API.
 */
@NullMarked
package io.lowtide.web.api.history;

import org.jspecify.annotations.NullMarked;
