/** HTTP routes and metrics. Internal: not an API. */
@NullMarked
package io.lowtide.web;

import org.jspecify.annotations.NullMarked;
