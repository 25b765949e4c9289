/** The state stores, and the shapes in which the stages use them. Internal: not an API. */
@NullMarked
package io.lowtide.stream.store;

import org.jspecify.annotations.NullMarked;
