/**
 * What every route is made of: its registration, its request and its instance. Internal: not an
 * API.
 */
@NullMarked
package io.lowtide.web.api.routing;

import org.jspecify.annotations.NullMarked;
