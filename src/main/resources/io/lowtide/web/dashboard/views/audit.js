import {get} from '../api.js';
import {h} from '../dom.js';
import {pages} from '../earlier.js';
import * as f from '../format.js';
import {heading} from '../parts.js';
import {bounded, subject, written} from '../rules.js';
import {link, state} from '../state.js';
import {tableCard} from '../table.js';

let trail;

export async function load({before}) {
  if (before != null) return get('audit', {before});
  return trail = trail?.count === state.overview.auditCount ? trail : await get('audit');
}

export const period = ({earlier}) => earlier === undefined ? 0 : 10000;

const rule = record => `${subject(record)} on ${record.portfolio} ${bounded(record)}`
  + (record.warnAt ? `, warning at ${f.percent(record.warnAt)}` : '')
  + (record.validTo ? ` until ${f.moment(record.validTo)}` : '');

/** An entry's before and after, in words. */
export function change({action, before, after}) {
  if (action === 'DOUBT_DISMISSED') return [f.words(after.flag), after.portfolio, after.symbol, 'up to ' + f.instant(after.ts)].filter(Boolean).join(', ');
  if (action === 'LIMIT_REMOVED') return 'Was ' + rule(before);
  if (action === 'LIMIT_SET' && !before) return rule(after);
  if (action === 'LIMIT_SET') {
    const same = rule({...after, threshold: before.threshold, validTo: before.validTo}) === rule(before);
    return `${rule(after)}; was ${same ? written(before) : rule(before)}`;
  }
  if (!after.cause) return after.portfolio;
  return `${after.portfolio}${after.slice == null ? '' : ', ' + after.slice}: ${before ? before.state + ' → ' : ''}${after.state} at ${f.percent(after.utilisation)}, cause ${after.cause.toLowerCase()}`;
}

export const draw = ({count, entries, earlier}, {before}) => [
  heading('Audit trail', 'Every change to a limit or an incident, and every dismissal, by the wall clock.'
    + (count > entries.length ? ` These are the last ${f.fixed(entries.length)} of ${f.fixed(count)}.` : ''), pages('audit', earlier, before)),
  tableCard(before ? 'Changes before ' + f.instant(before) : 'Changes', [
    {name: 'When', value: entry => entry.ts, show: f.instant},
    {name: 'Who', value: entry => entry.changedBy, show: name => name ?? h('span.faint', 'limits topic')},
    {name: 'What', value: entry => f.words(entry.action)},
    {name: 'Limit', value: entry => entry.limit, show: (id, entry) => entry.incidentId ? h('a', {href: link('incident', {id: entry.incidentId})}, id) : id},
    {name: 'Change', value: change, wide: true},
    {name: 'Comment', value: entry => entry.comment ?? '', wide: true},
    {name: 'Before', value: entry => JSON.stringify(entry.before), exportOnly: true},
    {name: 'After', value: entry => JSON.stringify(entry.after), exportOnly: true},
  ], entries),
];
