/** The model put together, and the jobs that run it over a data set. Internal: not an API. */
@NullMarked
package io.lowtide.analysis;

import org.jspecify.annotations.NullMarked;
