/** Numerical methods that know nothing of markets. Internal: not an API. */
@NullMarked
package io.lowtide.math;

import org.jspecify.annotations.NullMarked;
