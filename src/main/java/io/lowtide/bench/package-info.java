/**
 * The benchmark: the product as a process, measured beside baselines in the same run. Internal: not
 * an API.
 */
@NullMarked
package io.lowtide.bench;

import org.jspecify.annotations.NullMarked;
