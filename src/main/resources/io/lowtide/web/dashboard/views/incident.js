// One breach: how it stands, what would end it, and what has been done.
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {acknowledge, addComment, assign} from '../forms.js';
import {raise} from '../limit-form.js';
import {easing, exactly} from '../limit-words.js';
import {inWords} from '../messages.js';
import {action, badge, bars, card, empty, figure, meter, portfolioLink, symbolLink} from '../parts.js';
import {bounded, inUnit, named, subject} from '../rules.js';
import {link, redraw} from '../state.js';
import {tableCard} from '../table.js';
import {change, what} from './audit.js';
import {incidentExplanation} from './explain.js';

const CAUSES = {
  LIQUIDITY: 'Spreads and volumes', MARKET: 'Prices and volatility', TRADE: 'Holdings changed',
  LIMIT: 'The limit was changed', DATA: 'Data came or went',
};
const CLASSES = {ACTIVE: 'Active', PASSIVE: 'Passive'};
const CURE_MS = 10000;

let cure = {};

export async function load({id}) {
  const incident = await get('incidents/' + encodeURIComponent(id));
  if (cure.id !== id) cure = {id, due: 0, problem: 'Searching…'};
  if (incident.open && Date.now() > cure.due) findCure(incident);
  return incident;
}

/** A search that takes long is repeated seldom, and the rest of the view does not wait for it. */
async function findCure({incidentId: id, limit, portfolio, slice}) {
  const began = Date.now();
  cure.due = Infinity;
  const found = await get('cure', {limit, portfolio, ...slice != null && {slice}}).catch(failure => ({problem: inWords(failure.message)}));
  if (cure.id === id) cure = {...found, id, due: began + Math.max(CURE_MS, 20 * (Date.now() - began))};
  redraw();
}

export const draw = incident => [
  incidentCard(incident, false),
  incidentExplanation(incident),
  h('.split',
    h('.stack', incident.open && cureCard(), incident.topContributors.length > 0 && card('Largest contributors to OAMLR when it opened', null,
      bars(incident.topContributors.map(({symbol, contribution}) => [symbolLink(symbol), contribution])))),
    card('History', action('Comment', () => addComment(incident), null, right(incident)), h('ol.history', incident.history.map(entry => h('li',
      h('p', h('strong', what(entry)), entry.changedBy && ' by ' + entry.changedBy),
      h('p.faint', change(entry)),
      entry.comment && h('blockquote', entry.comment),
      h('time', f.instant(entry.ts))))))),
];

const figures = (incident, {value, threshold}) => `${inUnit(incident, value)} against ${inUnit(incident, threshold)}`;

export function incidentCard(incident, linked) {
  const {open, limit, acknowledgedBy, cause, expiredRaise, topContributors: [top]} = incident;
  const page = link('incident', {id: incident.incidentId});
  return h('article.card.incident', {key: incident.incidentId, class: open && 'open', 'aria-label': named(incident)},
    h('.lead',
      h('div',
        h(linked ? 'h2' : 'h1', open ? badge('BREACH') : h('span.badge', 'Closed'), linked ? h('a', {href: page}, named(incident)) : named(incident)),
        h('p', portfolioLink(incident.portfolio), ` · ${subject(incident)} `, open
          ? `${inUnit(incident, incident.value)}, must be ${bounded(incident)}` : `opened at ${figures(incident, incident.opening)}`)),
      open && meter({state: 'BREACH', utilisation: incident.utilisation})),
    h('dl.facts',
      figure('Cause', f.words(cause) + (incident.class ? ` (${classOf(incident).toLowerCase()})` : ''), expiredRaise
        ? `The temporary ${exactly({...expiredRaise, measure: incident.measure})} expired at ${f.clock(expiredRaise.validTo)}` : CAUSES[cause]),
      figure('Top contributor', top ? symbolLink(top.symbol) : '–', top && f.amount(top.contribution) + ' of OAMLR'),
      figure(open ? 'Open for' : 'Lasted', f.duration(incident.durationSeconds), 'From ' + f.clock(incident.openedAt)),
      figure('Peak', f.percent(incident.peakUtilisation), [
        incident.peak.value == null ? 'Of the limit' : figures(incident, incident.peak), open && `; opened at ${figures(incident, incident.opening)}`]),
      figure('Owner', incident.owner ?? 'Nobody', answer(incident))),
    h('footer',
      acknowledgedBy ? h('span.seen', 'Acknowledged by ' + acknowledgedBy) : action('Acknowledge', () => acknowledge(incident), 'primary', right(incident)),
      action('Assign', () => assign(incident), null, right(incident)),
      incident.limitSetOn && action(easing(incident) + ' limit', () => raise(limit), null, ['change', incident.limitSetOn]),
      linked && h('a.button', {href: page}, 'Cure and history')));
}

const right = incident => ['acknowledge', incident.portfolio];

export const classOf = incident => CLASSES[incident.class] ?? 'Not known';

/** By the wall clock, which the page's other times may be years from, so no time of day is given. */
export function answer({open, overdue, dueAt, escalatedAt, secondsToAcknowledge}) {
  const escalated = escalatedAt ? ', escalated' : '';
  if (secondsToAcknowledge != null) return `Answered in ${f.duration(secondsToAcknowledge)}${escalated}`;
  if (!open) return 'Ended unanswered' + escalated;
  const left = (Date.parse(dueAt) - Date.now()) / 1000;
  return overdue ? h('b.overdue', `${f.duration(Math.max(0, -left))} overdue${escalated}`) : 'Due in ' + f.duration(Math.max(0, left));
}

function cureCard() {
  if (!cure.ends) {
    return card('Cure', null, empty(cure.problem ?? (cure.cutShort ? 'The search ran out of time before it found a way to end this.'
      : 'No way was found to end this by reducing positions without breaking another limit.')));
  }
  return tableCard('Cure', [
    {name: 'Side', value: trade => trade.quantity < 0 ? 'Sell' : 'Buy'},
    {name: 'Quantity', value: trade => Math.abs(trade.quantity), show: f.quantity, number: true},
    {name: 'Symbol', value: trade => trade.symbol, show: symbolLink},
    {name: 'Book', value: trade => trade.portfolio, show: name => portfolioLink(name)},
    {name: 'Cost', value: trade => trade.transactionCost, show: f.amount, number: true, minor: true},
  ], cure.trades, {
    paged: cure.trades.length > 50, none: 'No trade is needed.',
    tools: h('span.faint', `Brings it to ${f.percent(cure.utilisation)} for about ${f.amount(cure.transactionCost)}`),
  });
}
