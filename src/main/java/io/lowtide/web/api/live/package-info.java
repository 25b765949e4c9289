/** The figures, incidents and doubts as they stand, and their stream. Internal: not an API. */
@NullMarked
package io.lowtide.web.api.live;

import org.jspecify.annotations.NullMarked;
