import {get} from '../api.js';
import {h} from '../dom.js';
import {pages} from '../earlier.js';
import * as f from '../format.js';
import {badge, heading, portfolioLink} from '../parts.js';
import {named} from '../rules.js';
import {link} from '../state.js';
import {tableCard} from '../table.js';
import {answer, classOf} from './incident.js';

export const load = ({before}) => get('incidents', before != null && {before});
export const period = ({incidents, earlier}) => earlier === undefined ? 10 * incidents.length : 10000;

export const draw = ({incidents, earlier}, {before}) => [
  heading('Incidents', 'Each breach from its start to its end, in market time.', pages('incidents', earlier, before)),
  tableCard(before == null ? 'Open and recent' : before ? 'Opened before ' + f.instant(before) : 'All, newest first', [
    {name: 'State', value: row => row.open ? 'Open' : 'Closed', show: (text, row) => row.open ? badge('BREACH') : h('span.badge', text)},
    {name: 'Limit', value: row => row.limit, show: (_, row) => h('a', {href: link('incident', {id: row.incidentId})}, named(row))},
    {name: 'Portfolio', value: row => row.portfolio, show: name => portfolioLink(name)},
    {name: 'Opened', value: row => row.openedAt, show: f.moment},
    {name: 'Seconds', value: row => row.durationSeconds, exportOnly: true},
    {name: 'Duration', show: (_, row) => f.duration(row.durationSeconds), number: true},
    {name: 'Peak', value: row => row.peakUtilisation, show: peak => f.percent(peak), number: true},
    {name: 'Cause', value: row => row.cause, show: f.words},
    {name: 'Class', value: classOf, exportLast: true},
    {name: 'Ended by', value: row => row.closingCause, show: f.words},
    {name: 'Owner', value: row => row.owner, exportLast: true},
    {name: 'Acknowledged by', value: row => row.acknowledgedBy, show: (name, row) => [name, h('small', answer(row))]},
    ...[['Due', 'dueAt'], ['Acknowledged', 'acknowledgedAt'], ['Escalated', 'escalatedAt']].map(([name, field]) =>
      ({name, value: row => row[field], exportOnly: true, exportLast: true})),
    {name: 'Slice', value: row => row.slice, exportOnly: true},
  ], incidents, {key: row => row.incidentId, none: 'No limit has been breached.'}),
];
