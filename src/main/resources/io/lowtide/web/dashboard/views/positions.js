// The tables of positions: all of them, and the options and bonds with their own figures.
import {h} from '../dom.js';
import {flagMeaning} from '../flags.js';
import * as f from '../format.js';
import {flags, symbolLink} from '../parts.js';
import {numberColumn, tableCard} from '../table.js';

export const isOption = row => row.type === 'option';
export const isBond = row => row.type === 'bond';
export const isCash = row => row.type === 'cash';

const symbol = {name: 'Symbol', value: row => row.symbol, show: (name, row) => [symbolLink(name), row.side && h('span.faint', ' short side')]};
const asOf = {name: 'As of', value: row => row.ts, exportOnly: true};
const decimals = digits => value => f.fixed(value, digits);

/** Exposure is shown only if it is not the value of every position. */
export const positionColumns = rows => [
  numberColumn('Quantity', 'quantity', f.quantity),
  numberColumn('Value', 'marketValue'),
  {...numberColumn('Exposure', 'exposure'), exportLast: true, exportOnly: rows.every(row => row.exposure === row.marketValue)},
  numberColumn('Spread', 'spread', f.basisPoints),
  numberColumn('Days to sell', 'liquidationDays', f.days),
  numberColumn('VaR', 'var'),
  numberColumn('LVaR', 'lvar'),
  numberColumn('Spread cost', 'transactionCost'),
  {...numberColumn('Market impact', 'marketImpact'), exportLast: true},
  numberColumn('OAMLR', 'oamlr'),
  numberColumn('Contribution', 'contribution'),
  {...numberColumn('Day’s P&L', 'dayPnl'), exportLast: true},
  {name: 'Flags', value: row => row.flags.join(' '), show: (_, row) => flags(row.flags)},
  asOf,
];

export function positions(risk) {
  const explained = [...new Set([risk, ...risk.positions].flatMap(each => each.flags))].filter(flagMeaning);
  return tableCard('Positions', [symbol, ...positionColumns(risk.positions)], risk.positions, {
    sort: 'Contribution',
    note: explained.length > 0 && explained.map(name => h('p', flags([name]), ' ', flagMeaning(name))),
  });
}

export function options(risk) {
  const rows = risk.positions.filter(isOption);
  return rows.length > 0 && tableCard('Options', [
    symbol,
    numberColumn('Contracts', 'quantity', f.quantity),
    numberColumn('Premium', 'price', value => f.price(value)),
    numberColumn('Implied volatility', 'impliedVolatility', value => f.percent(value, 1)),
    numberColumn('Delta', 'delta', decimals(3)),
    numberColumn('Gamma', 'gamma', decimals(5)),
    {name: 'Vega for 1 point', value: row => row.vega == null ? null : row.vega / 100, show: decimals(3), number: true},
    numberColumn('Exposure', 'exposure'),
    asOf,
  ], rows, {note: 'The premium and the Greeks are for one unit of the underlying, in the option’s currency. Exposure is the whole position’s delta, as an amount.'});
}

export function bonds(risk) {
  const rows = risk.positions.filter(isBond);
  return rows.length > 0 && tableCard('Bonds', [
    symbol,
    numberColumn('Face amount', 'quantity', f.quantity),
    numberColumn('Clean price', 'price', value => f.price(value, 3)),
    numberColumn('Yield', 'yield', value => f.percent(value, 3)),
    numberColumn('Modified duration', 'modifiedDuration', f.years),
    {name: 'DV01', value: row => row.modifiedDuration == null ? null : 1e-4 * row.marketValue * row.modifiedDuration, show: f.amount, number: true},
    numberColumn('Value with accrued', 'marketValue'),
    asOf,
  ], rows);
}
