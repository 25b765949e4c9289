// The small pieces that views share.
import {h} from './dom.js';
import {flagLabel, flagMeaning} from './flags.js';
import * as f from './format.js';
import {may} from './rights.js';
import {isCatchingUp, isLive, link} from './state.js';

const ORDER = ['BREACH', 'UNKNOWN', 'WARNING', 'OK'];
const MARKS = {BREACH: '▲', UNKNOWN: '?', WARNING: '!', OK: '✓'};

/** Without a live engine, nothing is shown to be within its limit. */
export const trusted = name => isLive() || name === 'BREACH' ? name : 'UNKNOWN';

/** A floor whose figure is 0 or less is in breach, and has no utilisation. */
const used = status => status.utilisation ?? (status.state === 'BREACH' ? Number.MAX_VALUE : 0);

/** Lower is worse. Small moves do not change it, so that rows stay where they are. */
export const rank = status => status
  ? 1000 * ORDER.indexOf(status.state) - Math.min(999, Math.floor(20 * Math.max(0, used(status))))
  : 9999;

export const worstFirst = (a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state) || used(b) - used(a);

export function badge(name, label) {
  const shown = trusted(name);
  return h('span.badge', {class: shown.toLowerCase()},
    h('i', {'aria-hidden': 'true'}, MARKS[shown]), label && shown === name ? label : shown === 'OK' ? 'OK' : f.words(shown));
}

/** For a limit whose pattern or symbol matches nothing. */
export const noMatch = () => h('span.badge.unknown', h('i', {'aria-hidden': 'true'}, MARKS.UNKNOWN), 'No match');

/** One that matches nothing is not shown as one that holds. */
export const statusBadge = status =>
  status.state === 'OK' && status.flags?.includes('MATCHES_NOTHING') ? noMatch() : [badge(status.state), flags(status.flags)];

/** The notch is the threshold. */
export function meter(status) {
  const width = Math.max(0, Math.min(1.25, used(status))) * 80;
  return h('span.meter', {class: trusted(status.state).toLowerCase()},
    h('span.track', h('span', {style: `width:${width.toFixed(1)}%`})), h('b', f.percent(status.utilisation)));
}

export const flags = names => (names ?? []).map(name => h('span.flag', {title: flagMeaning(name)}, flagLabel(name)));
const breakable = path => path.split(/(?<=\/)/).map((part, at) => [at > 0 && h('wbr'), part]);
export const portfolioLink = (name, text = name) => may('read', name) ? h('a', {href: link('portfolio', {name})}, breakable(text)) : text;
export const symbolLink = symbol => h('a', {href: link('instrument', {symbol})}, symbol);
export const joined = nodes => nodes.flatMap((node, at) => at ? [', ', node] : [node]);
export const empty = text => h('p.empty', text);
export const figure = (label, value, note) => h('div', h('dt', label), h('dd', value, note && h('small', note)));
export const heading = (title, note, ...tools) => h('.heading', h('div', h('h1', title), note && h('p', note)), h('.tools', tools));

export const card = (title, tools, ...body) =>
  h('section.card', {key: title}, h('header', h('h2', title), h('.tools', tools)), body);

/** A button for a change. It is left out unless the user has the right, on any portfolio if none is named. */
export const action = (label, onclick, style, [right, portfolio] = ['change']) => may(right, portfolio)
  && h('button', {type: 'button', class: style, onclick, disabled: !(isLive() || isCatchingUp())}, label);

/** Rows of [label, number, text], with bars on one scale. A negative bar is hollow. */
export function bars(rows) {
  const most = Math.max(...rows.map(([, value]) => Math.abs(value ?? 0))) || 1;
  return h('.bars', rows.map(([label, value, text]) => [
    h('span', label),
    h('span', h('i', {class: value < 0 && 'negative', style: `width:${(100 * Math.abs(value ?? 0) / most).toFixed(1)}%`})),
    h('b', text ?? f.amount(value)),
  ]));
}

export function alertText({kind, value, usual, active}) {
  const times = f.ratio(value, usual);
  if (kind === 'SPREAD_WIDE') return `Spread ${f.fixed(times, 1)}× the usual`;
  if (kind === 'VOLUME_DRY') return `Volume ${f.percent(times)} of the usual`;
  if (kind === 'QUOTES_STOPPED') return active ? 'Quotes have stopped' : 'Quotes have resumed';
  return active ? 'No tick in any instrument' : 'The feed has resumed';
}

export const alertSubject = alert => alert.kind === 'FEED_SILENT' ? 'Whole feed' : symbolLink(alert.symbol);

export function exposed(alert) {
  const named = alert.portfolios.slice(0, 3);
  if (alert.kind === 'FEED_SILENT') return 'every portfolio';
  return [joined(named.map(name => portfolioLink(name))), alert.portfolioCount > 3 && ` and ${alert.portfolioCount - 3} more`];
}

export const alertList = alerts => h('ul.alerts', alerts.map(alert => h('li',
  h('i.mark', {'aria-hidden': 'true'}, '!'),
  h('div', h('p', h('strong', alertSubject(alert)), ' ', alertText(alert)), h('small', exposed(alert))),
  h('time', f.clock(alert.ts)))));
