// A portfolio's ladder, scenarios and other models.
import {h} from '../dom.js';
import * as f from '../format.js';
import {tableCard} from '../table.js';

const scenario = {name: 'Scenario', value: ([name]) => name[0].toUpperCase() + name.slice(1)};
const plain = note => ({paged: false, tools: h('span.faint', note)});
const share = value => h('span.share', {style: `--share:${f.fixed(100 * (value ?? 0))}%`}, f.percent(value));

export const ladder = risk => tableCard('Ladder', [scenario, ...Object.keys(risk.ladder.normal).map(days =>
  ({name: days + ' d', value: ([, rungs]) => rungs[days], show: share, number: true})),
], Object.entries(risk.ladder), plain('Share sold within'));

const CASES = {empirical: 'As seen', one: 'All +1', zero: 'All 0', minusOne: 'All −1'};

export const scenarios = risk => tableCard('Scenarios', [scenario, ...Object.entries(CASES).map(([key, name]) =>
  ({name, value: ([, cells]) => cells[key]?.oamlr, show: f.amount, number: true})),
], Object.entries(risk.scenarios), plain('OAMLR by correlation'));

const MODELS = [
  ['lvar'],
  ['undiversifiedLvar'],
  ['bangiaLvar', 'One day, plus half a bad spread'],
  ['modifiedLvar', 'The same, with fat tails'],
  ['volumeVar', 'Sells everything within its horizon, so it is far above LVaR for a position near a day’s volume'],
  ['volumeEs', 'The mean loss beyond volume VaR'],
];

export const models = risk => tableCard('Other models', [
  {name: 'Measure', value: ([field]) => f.measure(field), show: (name, [, note]) => [name, note && h('small', note)], wide: true},
  {name: 'Value', value: ([field]) => risk[field], show: f.amount, number: true},
], MODELS, {paged: false});
