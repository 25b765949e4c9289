/**
 * What the output topics say, kept in memory so that any instance can answer for every portfolio.
 * Internal: not an API.
 */
@NullMarked
package io.lowtide.web.view;

import org.jspecify.annotations.NullMarked;
