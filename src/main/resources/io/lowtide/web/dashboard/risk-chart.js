// A portfolio's OAMLR against its limit, from /history. No line crosses a gap, or is solid while in doubt.
import {plotted} from './chart.js';
import * as f from './format.js';
import {state} from './state.js';

const MINUTES_A_DAY = 1440;
const WIDEST_GAP = 40;

export function riskChart(name, {points, fills, from, to, stepMinutes}) {
  const oneDay = from === to;
  const rows = oneDay ? byClock(points) : inTurn(points, stepMinutes === MINUTES_A_DAY, Date.parse(to) - Date.parse(from) > 1e10);
  markFills(rows, fills);
  const line = value => rows.map(({point}) => point ? value(point) ?? null : null);
  return plotted(oneDay ? `OAMLR of ${name} through ${to ?? 'the day'}` : `OAMLR of ${name} from ${from} to ${to}`, rows, [
    {label: 'OAMLR', colour: 'blue', kind: 'area', values: line(point => point.inDoubt ? null : point.oamlr)},
    {label: 'Highest', colour: 'teal', values: line(point => stepMinutes === MINUTES_A_DAY ? point.highOamlr : null)},
    {label: 'OAMLR in doubt', colour: 'unknown', kind: 'dashed', values: line(point => point.inDoubt ? point.oamlr : null)},
    {label: 'VaR alone', colour: 'grey', values: line(point => point.inDoubt ? null : point.var)},
    {label: 'Limit', colour: 'breach', kind: 'limit', values: line(point => point.threshold)},
    {label: 'Fill', colour: 'text', kind: 'marks', values: rows.map(row => row.hint ? row.point.oamlr : null)},
  ], f.amount, bands(rows, oneDay ? 30 : 0.5));
}

/** A row with no point breaks the lines. */
const withGap = (last, row) => last && row.point.gap != null
  ? [{x: (last.x + row.x) / 2, title: row.point.gap ? 'No figures' : 'Closed'}, row] : [row];

function byClock(points) {
  const rows = points.map(point => ({x: Date.parse(point.ts) / 1000, title: f.clock(point.ts), point}));
  return rows.flatMap((row, at) => withGap(rows[at - 1], row));
}

/** The hours in which the market was shut take no room. */
function inTurn(points, byDay, byMonth) {
  const ticks = new Intl.DateTimeFormat('en-GB', {month: 'short', day: byMonth ? undefined : 'numeric', timeZone: byDay ? 'UTC' : state.desk.timeZone});
  let last;
  return points.flatMap(point => {
    const label = ticks.format(new Date(byDay ? point.date : point.ts));
    const row = {
      x: last ? last.x + 1 + Math.min(WIDEST_GAP, point.gap ?? 0) : 0,
      title: byDay ? f.date(point.date) : f.moment(point.ts),
      tick: label !== last?.label && label,
      label,
      // A step is drawn at its highest, so that no breach is lost between two points.
      point: byDay ? point : {...point, oamlr: point.highOamlr ?? point.oamlr},
    };
    const added = withGap(last, row);
    last = row;
    return added;
  });
}

/** Each minute's fills are marked on its point, or else on the next. */
function markFills(rows, fills) {
  const minute = time => Math.floor(Date.parse(time) / 60000);
  for (const {ts, count, symbol} of fills) {
    const row = rows.find(({point}) => point && minute(point.ts) >= minute(ts)) ?? rows.at(-1);
    if (row) row.hint = (row.hint ? row.hint + '; ' : '') + (count === 1 ? `Fill in ${symbol}` : `${count} fills, the last in ${symbol}`);
  }
}

function bands(rows, half) {
  const found = [];
  let doubt;
  rows.forEach(({x, title, point}, at) => {
    if (point?.gap && at) {
      const before = rows[at - 2];
      found.push({kind: 'missing', label: 'No figures', title: `No figures between ${before.title} and ${title}`, from: before.x, to: x});
    }
    if (!point?.inDoubt) doubt = null;
    else {
      if (!doubt) found.push(doubt = {kind: 'doubt', label: 'In doubt', first: title, from: x - half});
      Object.assign(doubt, {to: x + half, title: doubt.first === title ? `In doubt at ${title}` : `In doubt from ${doubt.first} to ${title}`});
    }
  });
  return found;
}
