/** The JSON records that users write and read. Internal: not an API. */
@NullMarked
package io.lowtide.records;

import org.jspecify.annotations.NullMarked;
