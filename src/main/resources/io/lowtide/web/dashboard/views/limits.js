import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {exportLimits, importLimits} from '../limit-file.js';
import {endEarly, raise, removeLimit, setLimit} from '../limit-form.js';
import {eased, easing, exactly} from '../limit-words.js';
import {action, heading, meter, noMatch, portfolioLink, rank, statusBadge, trusted, worstFirst} from '../parts.js';
import {bounded, inUnit, isFloor, subject, written} from '../rules.js';
import {link, state} from '../state.js';
import {tableCard} from '../table.js';
import {proposalCards} from './proposals.js';

const SLICES_SHOWN = 3;

/** A row for each portfolio that a limit is on, with its worst slices, and one for a limit that is on none. */
export async function load() {
  const [{limits}, {proposals}] = await Promise.all([get('limits', {slices: SLICES_SHOWN}), get('limits/proposals')]);
  const rows = limits
    .flatMap(limit => (limit.statuses.length ? [...Map.groupBy(limit.statuses.sort(worstFirst), status => status.portfolio).values()] : [[]])
      .map(slices => ({limit, slices, status: slices[0], record: limit.inForce ?? limit.records.at(-1)})))
    .sort((a, b) => order(a) - order(b));
  return {rows, proposals};
}

const isUnmatched = ({limit, status}) => status ? status.state === 'OK' && state.overview.unmatchedLimits.includes(limit.id) : !!limit.inForce;
const order = row => rank(isUnmatched(row) ? {state: 'UNKNOWN'} : row.status);

export const period = ({rows}) => 2 * rows.length;

/** A raise is in force, or another record that lies over the standing one for a time. */
const isOverlaid = ({inForce, standing}) => !!inForce && !!standing && (inForce.validFrom !== standing.validFrom || inForce.validTo !== standing.validTo);

const holdsNothing = name => !state.overview.portfolios.some(row => row.portfolio === name && row.ts);

function threshold(_, {limit, status, record}) {
  const notes = [
    status && record.thresholdUnit && written(record),
    isOverlaid(limit) && (record.raise ? `${eased(record)} from ` : 'in place of ')
      + (subject(record) === subject(limit.standing) ? '' : subject(limit.standing) + ' ') + exactly(limit.standing),
    record.validTo && 'until ' + f.moment(record.validTo),
  ].filter(Boolean);
  return [bounded(status ?? record), notes.length > 0 && h('small', notes.join(' '))];
}

function measure(text, {limit, status, slices}) {
  const counts = limit.sliceCounts[status?.portfolio];
  if (status?.slice == null) return text;
  const all = Object.values(counts).reduce((sum, count) => sum + count);
  return [text, h('small', slices.map(each => `${each.slice} ${f.percent(each.utilisation)} · `),
    h('a', {href: link('limit', {id: limit.id})}, f.count(all, 'slice'), counts.BREACH > 0 && `, ${f.fixed(counts.BREACH)} in breach`))];
}

export const buttons = (limit, record) => limit.mayChange && h('.tools',
  limit.inForce && (isOverlaid(limit)
    ? action(record.raise && !isFloor(record) ? 'End raise' : 'Restore', () => endEarly(limit), 'quiet')
    : action(easing(record), () => raise(limit.id), 'quiet')),
  action('Change', () => setLimit(limit.standing ?? limit.records.findLast(each => !each.raise), limit), 'quiet'),
  action('Remove', () => removeLimit(limit, record), 'quiet'));

export const draw = ({rows, proposals}) => [
  heading('Limits', 'Worst first. A limit with slices shows its worst.',
    h('button', {type: 'button', onclick: exportLimits}, 'Export'), action('Import', importLimits), action('New limit', () => setLimit(), 'primary')),
  ...proposalCards(proposals),
  tableCard('All limits', [
    {name: 'State', value: row => row.status && trusted(row.status.state), show: (name, row) => isUnmatched(row) ? noMatch() : name ? statusBadge(row.status) : h('span.badge', 'Not in force')},
    {name: 'Limit', value: row => row.limit.id},
    {name: 'Portfolio', value: row => (row.status ?? row.record).portfolio, show: (name, row) => [
      row.status ? portfolioLink(name) : name, name !== row.record.portfolio && h('small', row.record.portfolio),
      !name.includes('*') && holdsNothing(name) && h('small', 'No portfolio of this name holds anything')]},
    {name: 'Measure', value: row => subject(row.record), show: measure, wide: true},
    {name: 'Use', value: row => row.status?.utilisation, show: (_, row) => row.status && meter(row.status), number: true},
    {name: 'Value', value: row => row.status?.value, show: (value, row) => inUnit(row.record, value), number: true},
    {name: 'Threshold', value: row => row.status?.threshold, show: threshold, number: true},
    {name: 'Flags', value: row => (row.status?.flags ?? []).join(' '), exportOnly: true},
    {name: 'As of', value: () => state.overview.engine.marketTime, exportOnly: true},
    {name: 'Bound', value: row => row.record.bound ?? 'upper', exportOnly: true},
    {name: 'Worst slice', value: row => row.status?.slice, exportOnly: true},
    {name: '', show: (_, {limit, record}) => buttons(limit, record), number: true},
  ], rows, {key: row => [row.limit.id, row.status?.portfolio], none: 'There are no limits yet.'}),
];
