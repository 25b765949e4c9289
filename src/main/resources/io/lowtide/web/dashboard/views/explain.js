// Why a portfolio's figure moved: between any two stored times, and up to an incident.
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {field, select} from '../forms.js';
import {inWords} from '../messages.js';
import {card, empty, heading, portfolioLink} from '../parts.js';
import {subject} from '../rules.js';
import {link, redraw, state} from '../state.js';
import {waterfall} from '../waterfall.js';

const NOW = '';
const AGAIN_MS = 15000;

/** It starts from the end of the day before the newest, and runs to the present. A refusal is shown under the form. */
export async function load({name, measure = 'oamlr', from, to = NOW}) {
  const {times} = await get('stored-times', {portfolio: name});
  const {marketTime} = state.overview.engine;
  const today = marketTime ? new Date(marketTime).toLocaleDateString('sv', {timeZone: state.desk.timeZone}) : times.at(-1)?.date;
  from ??= (times.findLast(each => each.occasion === 'DAY_END' && each.date < today) ?? times[0])?.ts;
  const asked = {measure, from, to};
  if (!from) return {times, asked};
  try {
    const began = Date.now();
    const explanation = await get('explain', {portfolio: name, measure, from, ...to && {to}});
    return {times, asked, explanation, took: Date.now() - began};
  } catch (failure) {
    return {times, asked, problem: inWords(failure.message)};
  }
}

/** One that takes long is repeated seldom. */
export const period = ({took = 0}) => Math.max(AGAIN_MS, 20 * took);

export function draw({times, asked, explanation, problem}, {name}) {
  const title = heading(['What moved ', portfolioLink(name)], 'Each input is moved in turn from the first time to the second, so the steps add up.');
  if (!times.length) return [title, empty('Nothing is stored of it yet. A portfolio is stored at each day’s end and at each incident.')];
  const stored = times.map(({ts, occasion, date}) => [ts, occasion === 'DAY_END' ? 'End of ' + f.date(date) : `${occasion === 'START' ? 'First figures' : 'Incident'}, ${f.instant(ts)}`]).reverse();
  const measures = state.desk.measures.filter(each => each.ofPortfolio).map(each => [each.name, each.label]);
  const onchange = event => location.hash = link('explain', {name, ...Object.fromEntries(new FormData(event.currentTarget))});
  return [
    title,
    card('Compare', null, h('form.inline.times', {onchange},
      field('Measure', select('measure', measures, asked.measure)),
      field('From', select('from', stored, explanation?.fromTime ?? asked.from)),
      field('To', select('to', [[NOW, 'Now'], ...stored], asked.to && (explanation?.toTime ?? asked.to))))),
    problem ? h('p.problem', {role: 'alert'}, problem) : waterfall(subject(explanation), explanation),
  ];
}

let ofIncident = {};

/** The rest of the incident's view does not wait for it. Its state may be stored a moment after it opens. */
export function incidentExplanation({incidentId: id, portfolio}) {
  if (!state.desk.hasHistory) return null;
  if (ofIncident.id !== id) ofIncident = {id, due: 0, problem: 'Working it out…'};
  if (Date.now() > ofIncident.due) explainIncident(ofIncident);
  const title = 'From the start of its day';
  const {explanation, problem} = ofIncident;
  return explanation
    ? waterfall(title, explanation, h('a', {href: link('explain', {name: portfolio, from: explanation.fromTime, to: explanation.toTime})}, 'Other times'))
    : card(title, null, empty(problem));
}

async function explainIncident(asked) {
  asked.due = Infinity;
  try {
    asked.explanation = await get(`incidents/${encodeURIComponent(asked.id)}/explanation`);
  } catch (failure) {
    Object.assign(asked, {problem: `Not known: ${failure.message}.`, due: Date.now() + AGAIN_MS});
  }
  redraw();
}
