/** The records of the history topic. */
@NullMarked
package io.lowtide.storage.history;

import org.jspecify.annotations.NullMarked;
