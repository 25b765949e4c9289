import {get} from '../api.js';
import * as f from '../format.js';
import {alertSubject, alertText, exposed, heading} from '../parts.js';
import {tableCard} from '../table.js';

export const load = () => get('alerts');
export const period = ({recent}) => 2 * recent.length;

const COLUMNS = [
  {name: 'Time', value: alert => alert.ts, show: f.moment},
  {name: 'Symbol', value: alert => alert.symbol, show: (_, alert) => alertSubject(alert)},
  {name: 'Alert', value: alert => alert.kind, show: f.words},
  {name: 'Change', value: alert => alert.active ? 'Started' : 'Ended'},
  {name: 'At that time', value: alertText},
  {name: 'Exposed', value: alert => alert.portfolios.join(', '), show: (_, alert) => exposed(alert), wide: true},
];

export const draw = ({active, recent}) => [
  heading('Liquidity alerts', 'Held instruments, against what is usual for them at this time of day.'),
  tableCard('Active alerts', COLUMNS.filter(column => column.name !== 'Change'), active, {none: 'None is active.'}),
  tableCard('Recent alerts', COLUMNS, recent),
];
