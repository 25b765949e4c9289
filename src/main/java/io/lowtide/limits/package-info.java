/** Limit states, incidents and causes. Internal: not an API. */
@NullMarked
package io.lowtide.limits;

import org.jspecify.annotations.NullMarked;
