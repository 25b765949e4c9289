/**
 * What the product is measured against. None of it is part of the product. Internal: not an API.
 */
@NullMarked
package io.lowtide.bench.baseline;

import org.jspecify.annotations.NullMarked;
