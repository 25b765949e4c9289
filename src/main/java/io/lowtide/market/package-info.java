/**
 * An instrument's days and estimates. Times are nanoseconds and dates days since the epoch; an
 * unknown number is NaN. Internal: not an API.
 */
@NullMarked
package io.lowtide.market;

import org.jspecify.annotations.NullMarked;
