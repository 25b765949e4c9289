/** Who is asking, and whether they may. Internal: not an API. */
@NullMarked
package io.lowtide.web.access;

import org.jspecify.annotations.NullMarked;
