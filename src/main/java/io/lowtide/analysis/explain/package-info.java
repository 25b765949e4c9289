/** Why a figure moved between two states of the market and the holdings. */
@NullMarked
package io.lowtide.analysis.explain;

import org.jspecify.annotations.NullMarked;
