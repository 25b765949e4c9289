/** The configuration, and how it is read. Internal: not an API. */
@NullMarked
package io.lowtide.config;

import org.jspecify.annotations.NullMarked;
