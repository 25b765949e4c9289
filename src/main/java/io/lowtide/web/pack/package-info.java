/** The daily pack for the risk committee: one model, written as a page and as a workbook. */
@NullMarked
package io.lowtide.web.pack;

import org.jspecify.annotations.NullMarked;
