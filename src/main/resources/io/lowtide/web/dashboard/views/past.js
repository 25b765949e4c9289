// What history adds to a portfolio's page. The live figures never wait for the database.
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {card, empty} from '../parts.js';
import {riskChart} from '../risk-chart.js';
import {link, redraw, state} from '../state.js';

const SPANS = {day: 'Day', week: 'Week', month: 'Month', year: 'Year'};
const FRESH_MS = 30000;
const RETRY_MS = 3000;

const latest = new Map();

/** The route's last answer as {value} or {problem}, or {} before the first. It asks again in the background. */
function remembered(route, parameters) {
  const key = JSON.stringify(parameters);
  if (latest.get(route)?.key !== key) latest.set(route, {key, due: 0});
  const asked = latest.get(route);
  if (Date.now() >= asked.due) {
    asked.due = Infinity;
    get(route, parameters)
      .then(value => Object.assign(asked, {value, problem: null, due: Date.now() + FRESH_MS}),
        failure => Object.assign(asked, {value: null, problem: failure.message, due: Date.now() + RETRY_MS}))
      .then(redraw);
  }
  return asked;
}

export function chartCard(today, {name, span = 'day', date}) {
  const show = changes => link('portfolio', {name, span, ...date && {date}, ...changes});
  const tools = state.desk.hasHistory && [
    h('.spans', Object.entries(SPANS).map(([each, label]) => h('a', {href: show({span: each}), 'aria-current': each === span && 'true'}, label))),
    h('input', {type: 'date', value: date, 'aria-label': 'Last day shown', onchange: ({target}) => {
      if (!target.value) location.hash = link('portfolio', {name, span});
      else if (target.value > '1900') location.hash = show({date: target.value});
    }}),
  ];
  if (span === 'day' && !date) return card('OAMLR today', tools, riskChart(name, today));
  const {value, problem} = remembered('history', {portfolio: name, span, ...date && {date}});
  if (!value) return card('OAMLR', tools, empty(problem ? `Not shown: ${problem}.` : 'Loading…'));
  const step = value.stepMinutes === 1440 ? 'At each day’s end' : value.stepMinutes > 1 && `The highest of each ${value.stepMinutes} minutes`;
  return card(value.from === value.to ? 'OAMLR on ' + f.date(value.to) : `OAMLR, ${f.date(value.from)} to ${f.date(value.to)}`, tools,
    value.points.length < 2 ? empty(`Only one figure is stored: ${f.amount(value.points[0].oamlr)}.`) : riskChart(name, value),
    step && h('small.step', step));
}

/** Gives the line that stands under a figure: its value at the last close, and the change since. */
export function sinceClose(risk) {
  const close = state.desk.hasHistory && remembered('previous-close', {portfolio: risk.portfolio}).value;
  return (field, write = f.amount) => {
    const was = close?.risk?.[field];
    if (was == null) return null;
    const change = risk[field] != null && was > 0 && close.risk.complete && risk.complete ? risk[field] / was - 1 : null;
    return h('span.close', `${f.date(close.date).replace(/ \d+$/, '')} close ${write(was)}`,
      !close.risk.complete && ', incomplete', change != null && ` (${change >= 0.0005 ? '+' : ''}${f.percent(change, 1)})`);
  };
}
