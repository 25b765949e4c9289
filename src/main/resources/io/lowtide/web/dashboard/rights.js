// What the user may do. The server decides; this only keeps the page from offering what it would refuse.
import {state} from './state.js';

export const EVERY = '*';

/** With no portfolio, whether the right holds on any. A pattern needs it on all that it could match. */
export const may = (right, portfolio) => state.desk.rights[right]
  .some(root => portfolio == null || root === EVERY || (portfolio + '/').startsWith(root + '/'));
