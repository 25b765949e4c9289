import {get} from '../api.js';
import {h} from '../dom.js';
import {pages} from '../earlier.js';
import * as f from '../format.js';
import {besides, eased, limitChange, proposedChange, referenceChange, rule} from '../limit-words.js';
import {heading} from '../parts.js';
import {link, state} from '../state.js';
import {tableCard} from '../table.js';

let trail;

export async function load({before}) {
  if (before != null) return get('audit', {before});
  return trail = trail?.count === state.overview.auditCount ? trail : await get('audit');
}

export const period = ({earlier}) => earlier === undefined ? 0 : 10000;

export function what({action, before, after}) {
  if (action === 'LIMIT_SET' && after.raise) return 'Limit ' + eased(after);
  return action === 'LIMIT_REMOVED' && before.raise ? 'Raise ended' : f.words(action).replace('Nav ', 'NAV ');
}

/** An entry's before and after, in words. */
export function change({action, before, after}) {
  if (action === 'DOUBT_DISMISSED') return [f.words(after.flag), after.portfolio, after.symbol, 'up to ' + f.instant(after.ts)].filter(Boolean).join(', ');
  if (action.startsWith('LIMIT_')) return limitChange({before, after});
  if (action === 'RAISE_EXPIRED') return `${rule(before)}; now ${after ? besides(before, after) : 'no limit'}`;
  if (action.startsWith('CHANGE_')) return proposedChange(after) + (action === 'CHANGE_PROPOSED' ? '' : `. Proposed by ${after.proposedBy}`);
  if (action === 'NAV_STATED' || action === 'ATTRIBUTES_SET') return referenceChange({before, after});
  if (action === 'INCIDENT_ASSIGNED') return `${after.portfolio}: to ${after.owner}` + (before.owner ? `; was ${before.owner}` : '');
  if (action === 'INCIDENT_ESCALATED') return `${after.portfolio}: not acknowledged by ${f.instant(after.dueAt)}; sent to ${after.webhook}`;
  if (!after.cause) return after.portfolio;
  return `${after.portfolio}${after.slice == null ? '' : ', ' + after.slice}: ${before ? before.state + ' → ' : ''}${after.state} at ${f.percent(after.utilisation)}, ${after.expiredRaise ? 'as a raise expired' : 'cause ' + after.cause.toLowerCase()}`;
}

export const draw = ({count, entries, earlier}, {before}) => [
  heading('Audit trail', 'Every change to a limit or an incident, and every proposal, dismissal, NAV and attribute given here, by the wall clock.'
    + (count > entries.length ? ` These are the last ${f.fixed(entries.length)} of ${f.fixed(count)}.` : ''), pages('audit', earlier, before)),
  tableCard(before ? 'Changes before ' + f.instant(before) : 'Changes', [
    {name: 'When', value: entry => entry.ts, show: f.instant},
    {name: 'Who', value: entry => entry.changedBy, show: name => name ?? h('span.faint', 'limits topic')},
    {name: 'What', value: what},
    {name: 'Limit', value: entry => entry.limit, show: (id, entry) => entry.incidentId ? h('a', {href: link('incident', {id: entry.incidentId})}, id) : id},
    {name: 'Change', value: change, wide: true},
    {name: 'Comment', value: entry => entry.comment ?? '', wide: true},
    {name: 'Before', value: entry => JSON.stringify(entry.before), exportOnly: true},
    {name: 'After', value: entry => JSON.stringify(entry.after), exportOnly: true},
  ], entries),
];
