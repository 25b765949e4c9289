// Limit records and their changes in words, for those who check them: no figure is rounded.
import * as f from './format.js';
import {bounded, isFloor, subject, typed, written} from './rules.js';
import {state} from './state.js';

export const LENGTHS = [['30m', '30 minutes'], ['1h', '1 hour'], ['4h', '4 hours'], ['24h', '1 day'], ['168h', '1 week']];

/** 19.50m only if it is that exactly. */
export function exactly(record) {
  const short = written(record);
  const [number] = /^[^ %]+/.exec(short);
  const exact = typed(record.measure, record.threshold);
  return f.parseAmount(number) === exact ? short : short.replace(number, f.quantity(exact));
}

/** All that a record says. */
export const rule = record => `${subject(record)} on ${record.portfolio} ${bounded(record).replace(written(record), exactly(record))}`
  + (record.warnAt == null ? '' : `, warning at ${f.quantity(100 * record.warnAt)}%`)
  + (record.validFrom && !record.raise ? ` from ${f.instant(record.validFrom)}` : '')
  + (record.validTo ? ` until ${f.instant(record.validTo)}` : '');

/** Only the threshold of another record, if it differs in nothing else. */
export function besides(record, other) {
  const same = rule({...other, threshold: record.threshold, ...record.raise && {raise: true, validTo: record.validTo}}) === rule(record);
  return same ? exactly(other) : rule(other);
}

/** A cap is eased by raising it, and a floor by lowering it. */
export const easing = limit => isFloor(limit) ? 'Lower' : 'Raise';
export const eased = limit => isFloor(limit) ? 'lowered' : 'raised';

/** Of an audit entry that sets or removes a record. */
export function limitChange({before, after}) {
  if (!after) return 'Was ' + rule(before);
  return before ? `${rule(after)}; was ${besides(after, before)}` : rule(after);
}

const attributes = ({attributes, symbol: _, schemaVersion: __, ...usual}) =>
  Object.entries({...usual, ...attributes}).filter(([, value]) => value != null).map(pair => pair.join(' ')).join(', ') || 'none';

/** A NAV, or an instrument's attributes. */
export const reference = record => record.nav == null ? attributes(record) : `${f.quantity(record.nav)} ${record.currency ?? state.desk.currency}`;
export const referenceChange = ({before, after}) => `${after.portfolio ?? after.symbol}: ${reference(after)}` + (before ? '; was ' + reference(before) : '');
export const isReference = ({kind}) => kind === 'NAV' || kind === 'ATTRIBUTES';

export const lengthOf = proposal => new Map(LENGTHS).get(proposal.for) ?? proposal.for;

export function proposedChange(proposal) {
  const {changes, changes: [first]} = proposal;
  if (isReference(proposal)) return `${proposal.kind === 'NAV' ? 'NAV' : 'Attributes'} of ${referenceChange(first)}`;
  if (proposal.for) return `${easing(first.after)} for ${lengthOf(proposal)}: ${rule(first.after)}; was ${exactly(first.before)}`;
  const each = change => change.after ? limitChange(change) : 'Remove ' + rule(change.before);
  return changes.slice(0, 3).map(each).join('. ') + (changes.length > 3 ? `. And ${f.fixed(changes.length - 3)} more` : '');
}
