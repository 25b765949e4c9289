import {get} from '../api.js';
import {chart} from '../chart.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {ATTRIBUTES, setAttributes} from '../forms.js';
import {action, alertList, card, figure, heading, portfolioLink} from '../parts.js';
import {EVERY} from '../rights.js';
import {tableCard} from '../table.js';
import {isBond, isCash, isOption, positionColumns} from './positions.js';

export async function load({symbol}) {
  const [instrument, known] = await Promise.all([get('instrument', {symbol}), get('attributes', {symbol}).catch(() => null)]);
  return {...instrument, known};
}

const attributes = known => known && card('Attributes', action('Change', () => setAttributes(known), 'quiet', ['change', EVERY]),
  h('dl.facts.attributes', [...ATTRIBUTES.map(([name, label]) => [label, known[name]]), ...Object.entries(known.attributes)]
    .map(([label, value]) => figure(label, value ?? '–'))));

function priceFigures(held, currency) {
  const price = [f.price(held.price), held.price != null && currency && h('span.unit', ' ' + currency)];
  if (isOption(held)) {
    return [
      figure('Premium', price, 'Delta ' + f.fixed(held.delta, 3)),
      figure('Implied volatility', f.percent(held.impliedVolatility, 1), 'Of a year'),
    ];
  }
  if (isBond(held)) {
    return [
      figure('Clean price', f.price(held.price, 3), 'Per 100 of face amount'),
      figure('Yield', f.percent(held.yield, 3), 'Duration ' + f.years(held.modifiedDuration)),
    ];
  }
  return [figure('Price', price), figure('Volatility', f.percent(held.volatility, 2), 'Of one day')];
}

/** A parent's position includes those of the books below it, so it is listed apart from them. */
function heldBy(positions) {
  const names = [...new Set(positions.map(row => row.portfolio))];
  const parents = new Set(names.flatMap(name => [...name.matchAll(/\//g)].map(slash => name.slice(0, slash.index))));
  const totals = positions.filter(row => parents.has(row.portfolio));
  const own = names.filter(name => parents.has(name)).map(name => ownHolding(name, positions)).filter(Boolean);
  const columns = note => [
    {name: 'Portfolio', value: row => row.portfolio, show: (name, row) => [portfolioLink(name), h('span.faint', note(row))]},
    ...positionColumns(positions),
  ];
  return [
    tableCard('Held by', columns(row => row.own && ' own holding'), [...positions.filter(row => !parents.has(row.portfolio)), ...own], {
      none: 'Nobody holds it.', note: own.length > 0 && 'The risk of a parent’s own holding is measured only in its total.',
    }),
    totals.length > 0 && tableCard('Totals', columns(row => row.side ? ' total of the short side' : ' total'), totals,
      {note: 'Each includes the books above that belong to it.'}),
  ];
}

/** What a parent holds beyond its books; null if nothing. */
function ownHolding(parent, positions) {
  const books = positions.filter(({portfolio}) => portfolio.slice(0, Math.max(0, portfolio.lastIndexOf('/'))) === parent);
  const totals = positions.filter(row => row.portfolio === parent);
  const sum = (rows, figure) => rows.reduce((all, row) => all + figure(row), 0);
  const quantity = sum(totals, row => row.quantity) - sum(books, row => row.quantity);
  if (Math.abs(quantity) <= 1e-9 * sum(books, row => Math.abs(row.quantity))) return null;
  const [{ts, flags, spread, ...total}] = totals;
  const part = figure => figure == null || !total.quantity ? null : figure * quantity / total.quantity;
  return {portfolio: parent, own: true, ts, flags, spread, quantity, marketValue: part(total.marketValue), exposure: part(total.exposure)};
}

export function draw({symbol, currency, now, today, alerts, positions, known}) {
  const [held] = positions;
  const holders = heldBy(positions);
  if (held && isCash(held)) return [heading(symbol, 'Cash has no spread or volume. Its only risk is its exchange rate, if it is foreign.'), ...holders, attributes(known)];
  const against = (title, field, usual, write) => card(title, h('span.faint', 'By the quarter of an hour'),
    chart(`${title} of ${symbol}`, today.map(reading => reading.ts), [
      {label: 'Today', colour: 'blue', kind: 'area', values: today.map(reading => reading[field])},
      {label: 'Usual', colour: 'grey', kind: 'dashed', values: today.map(reading => reading[usual])},
    ], write));
  return [
    heading(symbol, now ? 'Spread and volume as of ' + f.moment(now.ts) : 'It has not ticked during its session.'),
    h('div', alerts.length > 0 && card('Active alerts', null, alertList(alerts))),
    h('dl.figures',
      figure('Spread', f.basisPoints(now?.spread), `Usually ${f.basisPoints(now?.usualSpread)} at this time`),
      figure('Volume in 15 minutes', f.amount(now?.volume), `Usually ${f.amount(now?.usualVolume)} at this time`),
      held && priceFigures(held, currency),
      held && figure('Daily volume', f.amount(held.dailyVolume), isBond(held) ? 'Face amount, as expected' : 'As the model expects it')),
    h('.halves', against('Spread', 'spread', 'usualSpread', f.basisPoints), against('Volume', 'volume', 'usualVolume', f.amount)),
    ...holders,
    attributes(known),
  ];
}
