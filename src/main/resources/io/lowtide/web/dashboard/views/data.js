// Can the figures be trusted, and if not, what would mend that?
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {dismiss} from '../forms.js';
import {action, flags, heading, joined, portfolioLink, symbolLink} from '../parts.js';
import {EVERY, may} from '../rights.js';
import {isLive, state} from '../state.js';
import {tableCard} from '../table.js';

const LIMITS_NAMED = 4;

let rejected;

export async function load() {
  const open = await get('doubts');
  if (!may('read', EVERY)) return {...open, rejected: {}};
  const count = state.overview.rejectCount;
  if (rejected?.count !== count) rejected = {count, ...await get('rejects')};
  return {...open, rejected};
}

export const period = ({doubts}) => Math.min(2000, 2 * doubts.length);

const subject = ({portfolio, symbol}) => [portfolio, symbol].filter(Boolean).join(' ');

function about(_, {flag, portfolio, symbol, detail}) {
  const names = [portfolio && portfolioLink(portfolio), symbol && (flag === 'UNKNOWN_SYMBOL' ? symbol : symbolLink(symbol))].filter(Boolean);
  return names.length ? [joined(names), detail && h('small', detail)] : detail || 'The engine';
}

function blinded(_, {limits}) {
  if (!limits.length) return h('span.faint', 'None');
  return [joined(limits.slice(0, LIMITS_NAMED).map(({limit, portfolio}) => portfolioLink(portfolio, limit))), limits.length > LIMITS_NAMED && ' and more'];
}

const DOUBTS = [
  {name: 'Doubt', value: doubt => doubt.flag, show: (flag, doubt) => [flags([flag]), h('small', doubt.meaning)], wide: true},
  {name: 'About', value: subject, show: about, wide: true},
  {name: 'Detail', value: doubt => doubt.detail, exportOnly: true},
  {name: 'Since', value: doubt => doubt.since, show: f.instant},
  {name: 'Limits affected', value: doubt => doubt.limits.map(({limit}) => limit).join(' '), show: blinded, wide: true},
  {name: 'Settled by', value: doubt => doubt.settledBy, wide: true},
  {name: '', show: (_, doubt) => doubt.dismissible && action('Dismiss', () => dismiss(doubt), 'quiet', ['change', doubt.portfolio ?? EVERY]), number: true},
];

const REJECTS = [
  {name: 'When', value: reject => reject.ts, show: f.instant},
  {name: 'Topic', value: reject => reject.topic, show: (topic, {partition, offset}) => [topic, h('small', `partition ${partition}, offset ${offset}`)]},
  {name: 'Reason', value: reject => reject.reason, wide: true},
  {name: 'Record', value: reject => reject.text, show: text => text && h('code', text), wide: true},
];

export const draw = ({doubts, leftOut, rejected: {count, rejects}}) => [
  heading('Data', 'No limit is shown as OK while it rests on doubtful data.'
    + (leftOut ? ` ${f.count(leftOut, 'more doubt is', 'more doubts are')} not listed.` : '')
    + (count > rejects?.length ? ` Only the last ${f.fixed(rejects.length)} rejects are listed; their topic keeps them all for 30 days.` : '')),
  tableCard('Open doubts', DOUBTS, doubts, {key: doubt => [doubt.flag, subject(doubt), doubt.since], none: isLive() ? leftOut ? 'See the flags of your portfolios.' : 'Nothing is in doubt.' : 'Not known while the engine is not live.'}),
  rejects && tableCard('Rejects', REJECTS, rejects, {none: 'No record has been rejected.'}),
];
