/** The routes under /api/v1. Internal: not an API. */
@NullMarked
package io.lowtide.web.api;

import org.jspecify.annotations.NullMarked;
