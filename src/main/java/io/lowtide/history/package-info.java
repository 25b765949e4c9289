/** The past, in a SQL database. Its tables are documented for users; its classes are internal. */
@NullMarked
package io.lowtide.history;

import org.jspecify.annotations.NullMarked;
