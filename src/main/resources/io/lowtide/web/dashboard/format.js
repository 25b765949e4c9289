// Figures as text. One that is not known is a dash, never 0.
import {state} from './state.js';

const formats = new Map();
const known = write => (value, ...rest) => value == null ? '–' : write(value, ...rest).replace(/^-/, '−');

function decimal(value, least, most) {
  const key = least + '-' + most;
  if (!formats.has(key)) {
    formats.set(key, new Intl.NumberFormat('en', {minimumFractionDigits: least, maximumFractionDigits: most, signDisplay: 'negative'}));
  }
  return formats.get(key).format(value);
}

export const fixed = known((value, digits = 0) => decimal(value, digits, digits));

/** With enough decimals for some significant digits, so that nothing small reads as 0. */
const precise = (value, decimals, significant) =>
  decimal(value, decimals, Math.min(12, Math.max(decimals, significant - 1 - Math.floor(Math.log10(Math.abs(value))))));

/** A unit starts where the one below it would round up to 1,000. */
export const amount = known(value => {
  const size = Math.abs(value);
  if (size >= 999.995e9) return fixed(value / 1e12, 2) + 'tn';
  if (size >= 999.995e6) return fixed(value / 1e9, 2) + 'bn';
  if (size >= 999.95e3) return fixed(value / 1e6, 2) + 'm';
  if (size >= 9999.5) return fixed(value / 1e3, 1) + 'k';
  if (size < 1e-8 || size >= 99.995) return fixed(value);
  return size < 0.1 ? precise(value, 4, 2) : fixed(value, 2);
});

export const price = known((value, decimals = 2) => precise(value, decimals, 5));
export const quantity = known(value => decimal(value, 0, 8));

/** A limit is broken above 100%, so what is near it gets the decimals that show on which side it is. */
export const percent = known((value, digits = 0) => {
  while (digits < 3 && Math.abs(value - 1) > 1e-9 && +(100 * value).toFixed(digits) === 100) digits++;
  return fixed(100 * value, digits) + '%';
});

export const basisPoints = known(value => fixed(1e4 * value, 1) + ' bp');
export const days = value => fixed(value, 1);
export const years = known(value => fixed(value, 2) + ' years');
/** For an axis: 2.50m becomes 2.5m. */
export const mark = text => text.replace(/\.0+(?!\d)|(?<=\.\d)0(?!\d)/, '');
export const ratio = (value, usual) => value == null || !usual ? null : value / usual;
export const count = (number, noun, plural = noun + 's') => `${fixed(number)} ${number === 1 ? noun : plural}`;

export const duration = known(seconds => {
  if (seconds < 59.5) return Math.round(seconds) + ' s';
  const minutes = Math.floor(Math.max(1, seconds / 60));
  if (minutes < 60) return minutes + ' min';
  return minutes < 2880 ? `${Math.floor(minutes / 60)} h ${minutes % 60} min` : Math.floor(minutes / 1440) + ' days';
});

const inZone = options => known(time => {
  const key = JSON.stringify([options, state.desk.timeZone]);
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat('en-GB', {...options, timeZone: state.desk.timeZone}));
  return formats.get(key).format(new Date(time));
});
export const clock = inZone({timeStyle: 'short'});
export const moment = inZone({dateStyle: 'medium', timeStyle: 'short'});
export const instant = inZone({dateStyle: 'medium', timeStyle: 'medium'});

/** A calendar date, which has no time zone. */
export const date = known(day => new Date(day).toLocaleDateString('en-GB', {dateStyle: 'medium', timeZone: 'UTC'}));

/** SPREAD_ESTIMATED becomes "Spread estimated". */
export const words = known(name => name[0] + name.slice(1).toLowerCase().replaceAll('_', ' '));

export const measure = name => state.desk.measures.find(each => each.name === name)?.label ?? name;

/** Reads 1,200 and 2.5m. NaN for anything else, such as 1,2, which could mean two things. */
export function parseAmount(text) {
  const parts = /^([-+]?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?) ?(k|m|bn|tn)?$/i.exec(text.trim().replace('−', '-'));
  const power = {k: 3, m: 6, bn: 9, tn: 12}[parts?.[2]?.toLowerCase()] ?? 0;
  return parts ? Number(parts[1].replaceAll(',', '') + 'e' + power) : NaN;
}
