/** What each book holds, from position records and fills. Internal: not an API. */
@NullMarked
package io.lowtide.ledger;

import org.jspecify.annotations.NullMarked;
