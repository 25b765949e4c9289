// What needs me now?
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {askForPack} from '../pack.js';
import {alertList, badge, card, empty, flags, heading, meter, noMatch, portfolioLink, rank, trusted} from '../parts.js';
import {riskChart} from '../risk-chart.js';
import {EVERY, may} from '../rights.js';
import {named} from '../rules.js';
import {isCatchingUp, isLive, link, redraw, state} from '../state.js';
import {tableCard} from '../table.js';
import {incidentCard} from './incident.js';

const INCIDENTS_SHOWN = 4;
const ALERTS_SHOWN = 6;
const ROWS_UNFOLDED = 40;
const folded = new Map();
let rowsShown = ROWS_UNFOLDED;

/** The day of the portfolio that is worst off; of equals, the one with a limit on OAMLR. */
export async function load() {
  const order = row => [Math.ceil(rank(row.worstLimit) / 1000), +(row.worstLimit?.measure !== 'oamlr'), rank(row.worstLimit)];
  const [worst] = state.overview.portfolios.toSorted((a, b) => order(a).map((key, at) => key - order(b)[at]).find(Boolean) ?? 0);
  return worst ? {name: worst.portfolio, day: await get('history', {portfolio: worst.portfolio})} : null;
}

export function draw(worst) {
  const {incidents, incidentCount, alerts, alertCount, limitCounts, portfolios, unmatchedLimitCount} = state.overview;
  const rows = tree(portfolios);
  if (!portfolios.length && isLive() && !state.overview.incompleteLoadCount) return firstSteps();
  return [
    h('.heading', h('h1', headline()), h('.tally', Object.entries(limitCounts)
      .filter(([, count]) => count && isLive())
      .map(([name, count]) => h('a', {href: link('limits')}, h('b', f.fixed(count)), badge(name))),
    unmatchedLimitCount > 0 && h('a', {href: link('limits')}, h('b', f.fixed(unmatchedLimitCount)), noMatch()))),
    h('.incidents', incidents.slice(0, INCIDENTS_SHOWN).map(incident => incidentCard(incident, true))),
    h('div', incidentCount > INCIDENTS_SHOWN && h('p.more', h('a', {href: link('incidents')}, `All ${incidentCount} open incidents`))),
    tableCard('Portfolios', COLUMNS, rows.slice(0, rowsShown), {
      key: row => row.portfolio, paged: false, exported: portfolios, none: 'No positions have arrived yet.',
      tools: state.desk.hasHistory && h('button.quiet', {type: 'button', onclick: askForPack}, 'Daily pack'),
    }),
    h('div', rows.length > rowsShown && h('button', {type: 'button', onclick: showMore}, `Show more of the ${rows.length} rows`)),
    h('.split',
      card('OAMLR today', worst && portfolioLink(worst.name), worst ? riskChart(worst.name, worst.day) : empty('Nothing to chart yet.')),
      card('Liquidity alerts', alertCount > ALERTS_SHOWN && h('a', {href: link('alerts')}, 'All ' + alertCount),
        alertCount ? alertList(alerts.slice(0, ALERTS_SHOWN)) : empty('None is active.'))),
  ];
}

function firstSteps() {
  if (!may('read', EVERY)) return heading('No positions have arrived yet', `You may read ${state.desk.rights.read.join(', ')}.`);
  const {bootstrapServers, topicPrefix} = state.desk;
  const prefix = topicPrefix === 'lowtide.' ? '' : `LOWTIDE_TOPICS_PREFIX=${topicPrefix} `;
  return [
    h('.heading', h('h1', 'No positions have arrived yet')),
    card('What to do next', null, h('ol.steps',
      h('li', 'See how a folder of your positions, prices and limits is read:', h('code', 'lowtide check DIR')),
      h('li', 'Send it to this engine:', h('code', `${prefix}lowtide load DIR --bootstrap-servers ${bootstrapServers}`)),
      h('li', `Have your feed write JSON to ${topicPrefix}quotes, ${topicPrefix}trades and ${topicPrefix}fills at ${bootstrapServers}.`),
      h('li', 'If records were sent and nothing shows, look for them among the ', h('a', {href: link('data')}, 'rejects'), '.'))),
  ];
}

function showMore() {
  rowsShown += ROWS_UNFOLDED;
  redraw();
}

function headline() {
  const {incidents, incidentCount, alertCount, incompleteLoadCount, unmatchedLimitCount, doubtCount, limitCounts: {BREACH, UNKNOWN, WARNING, OK}} = state.overview;
  const waiting = incidents.filter(incident => !incident.acknowledgedBy).length;
  if (isCatchingUp()) return 'These figures are out of date';
  if (!isLive()) return 'Limits are not being shown live';
  if (incidentCount) {
    return f.count(incidentCount, 'limit is', 'limits are') + ' in breach' + (waiting ? '' : ', acknowledged');
  }
  if (BREACH) return f.count(BREACH, 'limit is', 'limits are') + ' in breach';
  if (UNKNOWN) return f.count(UNKNOWN, 'limit') + ' cannot be checked';
  if (incompleteLoadCount) return 'A load is incomplete, so these figures may be too';
  if (WARNING) return f.count(WARNING, 'limit is', 'limits are') + ' close to a breach';
  if (unmatchedLimitCount) return f.count(unmatchedLimitCount, 'limit matches', 'limits match') + ' nothing';
  if (doubtCount) return f.count(doubtCount, 'doubt about the data is', 'doubts about the data are') + ' open';
  if (alertCount) return f.count(alertCount, 'liquidity alert is', 'liquidity alerts are') + ' active';
  return OK ? 'Every limit holds' : 'No limit is in force';
}

/**
 * Parents before their children, and of siblings the one with the worst in its family first. In a
 * large tree, a family in which all is well starts folded.
 */
function tree(portfolios) {
  const root = {children: []};
  const nodes = new Map(portfolios.map(row => [row.portfolio, {...row, children: []}]));
  for (const node of nodes.values()) {
    (nodes.get(node.portfolio.slice(0, Math.max(0, node.portfolio.lastIndexOf('/')))) ?? root).children.push(node);
  }
  const worst = node => node.rank = Math.min(rank(node.worstLimit), ...node.children.map(worst));
  worst(root);
  const rows = (parent, depth) => parent.children.sort((a, b) => a.rank - b.rank).flatMap(node => {
    const needsEyes = node.children.some(child => child.rank <= 2000);
    const open = !(folded.get(node.portfolio) ?? (nodes.size > ROWS_UNFOLDED && depth > 0 && !needsEyes));
    const label = depth ? node.portfolio.slice(parent.portfolio.length + 1) : node.portfolio;
    return [{...node, depth, open, label}, ...open ? rows(node, depth + 1) : []];
  });
  return rows(root, 0);
}

/** The tree shows no P&L, so that it is estimated is said only where a limit rests on it. */
function branch(name, row) {
  const onclick = () => {
    folded.set(name, row.open);
    redraw();
  };
  return h('span.branch', {style: `--depth:${row.depth}`},
    row.children.length ? h('button', {type: 'button', 'aria-expanded': String(row.open), 'aria-label': 'Books of ' + name, onclick}) : h('i'),
    portfolioLink(name, row.label), flags(flagsOf(row).filter(flag => flag !== 'PNL_ESTIMATED' || row.worstLimit?.flags?.includes(flag))));
}

const flagsOf = row => [...new Set([...row.ts ? row.flags : ['NO_POSITIONS'], ...row.worstLimit?.flags ?? []])];

const money = (name, field, minor) => ({name, value: row => row[field], show: f.amount, number: true, minor});
const COLUMNS = [
  {name: 'Portfolio', value: row => row.portfolio, show: branch},
  {name: 'State', value: row => row.worstLimit && trusted(row.worstLimit.state), show: name => name ? badge(name) : h('span.faint', 'No limit')},
  {name: 'Limit use', value: row => row.worstLimit?.utilisation, show: (_, row) => row.worstLimit && meter(row.worstLimit)},
  {name: 'Tightest limit', value: row => row.worstLimit?.limit, show: (id, row) => id && h('span.faint', named(row.worstLimit)), minor: true},
  money('OAMLR', 'oamlr', true),
  money('VaR', 'var', true),
  {...money('Historical VaR', 'historicalVar', true), exportLast: true},
  {...money('Unwinding loss', 'unwindLoss', true), exportLast: true},
  money('Spread cost', 'transactionCost', true),
  {name: 'Days to sell', value: row => row.maxLiquidationDays, show: f.days, number: true, minor: true},
  money('Gross', 'grossExposure', true),
  {name: 'Flags', value: row => flagsOf(row).join(' '), exportOnly: true},
  {name: 'As of', value: row => row.ts, exportOnly: true},
];
