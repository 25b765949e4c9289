/** Commands and wiring. Internal: not an API. */
@NullMarked
package io.lowtide.cli;

import org.jspecify.annotations.NullMarked;
