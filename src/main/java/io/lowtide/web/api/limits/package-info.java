/** Changes to limits, NAVs and attributes, and their approval. Internal: not an API. */
@NullMarked
package io.lowtide.web.api.limits;

import org.jspecify.annotations.NullMarked;
