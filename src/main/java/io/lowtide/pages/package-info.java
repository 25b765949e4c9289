/**
 * Self-contained HTML pages with SVG charts. They hold no script and fetch nothing. Internal: not
 * an API.
 */
@NullMarked
package io.lowtide.pages;

import org.jspecify.annotations.NullMarked;
