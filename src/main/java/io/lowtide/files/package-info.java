/** Reading users' files. Internal: not an API. */
@NullMarked
package io.lowtide.files;

import org.jspecify.annotations.NullMarked;
