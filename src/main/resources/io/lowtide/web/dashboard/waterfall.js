// An explanation as a waterfall, beside the positions behind the step that is chosen.
import {h} from './dom.js';
import * as f from './format.js';
import {card, empty, symbolLink} from './parts.js';
import {inUnit} from './rules.js';
import {redraw} from './state.js';
import {table} from './table.js';

// Each step's label, and the name and form of the input that it moves.
const STEPS = {
  holdings: ['Holdings', 'Quantity', f.quantity],
  prices: ['Prices', 'Price', value => f.quantity(value && +value.toPrecision(6))],
  exchangeRates: ['Exchange rates', 'Rate', value => f.quantity(value && +value.toPrecision(6))],
  volatilities: ['Volatilities', 'Volatility', value => f.percent(value, 2)],
  correlations: ['Correlations and scenarios'],
  spreads: ['Spreads', 'Spread', f.basisPoints],
  volumes: ['Volumes', 'Daily volume', f.amount],
  other: ['Time, terms and NAV'],
};

let chosen;

addEventListener('hashchange', () => chosen = null);

export function waterfall(title, explanation, tools) {
  const {from, to, fromTime, toTime, steps, notes} = explanation;
  const signed = change => (change > 0 ? '+' : '') + inUnit(explanation, change);
  const spans = spansOf(explanation);
  const levels = [from, to, ...Object.values(spans).flat()].filter(level => level != null);
  const least = Math.min(...levels);
  const range = Math.max(...levels) - least;
  const place = level => (range ? 100 * (level - least) / range : 50).toFixed(2) + '%';
  const largest = Object.keys(STEPS).reduce((a, b) => Math.abs(steps[b]) > Math.abs(steps[a]) ? b : a);
  const shown = chosen ?? largest;
  const end = (time, value, complete) => h('.end', h('span', f.moment(time), !complete && value != null && h('span.flag', 'Incomplete')),
    h('span.span', value != null && h('i', {style: `left:${place(value)}`})), h('b', inUnit(explanation, value)));
  const step = name => h('button', {type: 'button', 'aria-pressed': String(name === shown), onclick: () => {
    chosen = name;
    redraw();
  }},
  h('span', STEPS[name][0]),
  h('span.span', spans[name] && h('i', {
    class: steps[name] > 0 ? 'up' : steps[name] < 0 && 'down',
    style: `left:${place(Math.min(...spans[name]))};right:calc(100% - ${place(Math.max(...spans[name]))})`,
  })),
  h('b', {class: steps[name] === 0 && 'faint'}, signed(steps[name])));
  return h('.halves',
    card(title, tools,
      h('.waterfall', end(fromTime, from, explanation.fromComplete), Object.keys(STEPS).map(step), end(toTime, to, explanation.toComplete)),
      notes.length > 0 && h('.note', notes.map(note => h('p', note)))),
    card('Behind ' + STEPS[shown][0].toLowerCase().replace('nav', 'NAV'), null, positions(explanation, shown, signed)));
}

/** The levels before and after each step. Past an unknown step they are counted back from the end. */
function spansOf({from, to, steps}) {
  const spans = {};
  for (let [level, names, sign] of [[from, Object.keys(STEPS), 1], [to, Object.keys(STEPS).reverse(), -1]]) {
    for (const name of names) {
      if (level == null || steps[name] == null) break;
      spans[name] ??= [level, level + sign * steps[name]];
      level += sign * steps[name];
    }
  }
  return spans;
}

function positions({steps, behind}, name, signed) {
  const [, input, write] = STEPS[name];
  const {positions: rows, rest} = behind[name];
  if (!rows.length) return empty(steps[name] == null ? 'Not known.' : steps[name] === 0 ? 'This step moved nothing.' : 'It is not of any one position.');
  return table([
    {name: 'Position', value: row => row.symbol, show: symbol => symbol ? symbolLink(symbol) : h('span.faint', 'Others, and diversification')},
    input && {name: input, show: (_, row) => row.symbol && `${write(row.from)} → ${write(row.to)}`, number: true, minor: true},
    {name: 'Change', value: row => row.change, show: signed, number: true},
  ].filter(Boolean), rest ? [...rows, {change: rest}] : rows);
}
