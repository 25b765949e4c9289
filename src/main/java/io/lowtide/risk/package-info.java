/** The risk of positions and portfolios. Internal: not an API. */
@NullMarked
package io.lowtide.risk;

import org.jspecify.annotations.NullMarked;
