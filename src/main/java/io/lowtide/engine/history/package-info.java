/** What the risk stage sends out for history. */
@NullMarked
package io.lowtide.engine.history;

import org.jspecify.annotations.NullMarked;
