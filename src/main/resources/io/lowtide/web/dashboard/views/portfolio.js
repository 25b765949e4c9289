import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {stateNav} from '../forms.js';
import {setLimit} from '../limit-form.js';
import {action, bars, card, empty, figure, flags, heading, meter, portfolioLink, rank, statusBadge, symbolLink} from '../parts.js';
import {bounded, inUnit, subject} from '../rules.js';
import {link, state} from '../state.js';
import {table} from '../table.js';
import {distribution, worstDates} from './losses.js';
import {historical, ladder, models, scenarios, sensitivities} from './models.js';
import {chartCard, sinceClose} from './past.js';
import {bonds, options, positions} from './positions.js';
import {currencies, factors} from './sources.js';
import {trial} from './trial.js';

const CONTRIBUTORS = 6;
const LIMITS_SHOWN = 6;

export async function load({name}) {
  const [report, day] = await Promise.all([get('risk', {portfolio: name, slices: 1}), get('history', {portfolio: name})]);
  const [risk] = report.portfolios;
  const top = (risk?.positions ?? []).filter(row => row.contribution != null).sort((a, b) => b.contribution - a.contribution);
  return {risk, day, top: top.slice(0, CONTRIBUTORS), limits: report.limits.sort((a, b) => rank(a) - rank(b))};
}

/** A large portfolio is published less often too. */
export const period = ({risk}) => (risk?.positions.length ?? 0) / 2;

export function draw({risk, day, top, limits}, parameters) {
  const {name} = parameters;
  const path = name.split('/');
  const title = path.map((part, at) => at === path.length - 1 ? part : [portfolioLink(path.slice(0, at + 1).join('/'), part), h('span.slash', '/')]);
  if (!risk) return [heading(title, 'It holds nothing yet.'), limitsCard(name, limits), trial(name)];
  const note = `${f.count(risk.positions.length, 'position')} · ${risk.currency} at ${f.quantity(100 * state.desk.confidence)}% confidence · as of ${f.moment(risk.ts)}`;
  const close = sinceClose(risk);
  return [
    heading(title, note, flags(risk.complete ? risk.flags : ['INCOMPLETE', ...risk.flags]),
      action('State NAV', () => stateNav(name), null, ['change', name]), h('a.button', {href: link('liquidity', {name})}, 'Liquidity'),
      state.desk.hasHistory && h('a.button', {href: link('explain', {name})}, 'What moved it')),
    h('dl.figures',
      figure('OAMLR', f.amount(risk.oamlr), [risk.grossExposure > 0 && f.percent(f.ratio(risk.oamlr, risk.grossExposure), 1) + ' of gross exposure', close('oamlr')]),
      figure('VaR', f.amount(risk.var), ['If sold all at once', close('var')]),
      figure('Historical VaR', f.amount(risk.historicalVar), ['From past days', close('historicalVar')]),
      figure('Unwinding loss', f.amount(risk.unwindLoss), ['To sell it all, with costs', close('unwindLoss')]),
      figure('Days to sell', f.days(risk.maxLiquidationDays), ['The slowest position', close('maxLiquidationDays', f.days)]),
      figure('Gross exposure', f.amount(risk.grossExposure), ['Net ' + f.amount(risk.netExposure), close('grossExposure')]),
      figure('Economic capital', f.amount(risk.economicCapital), ['One year at 99.97%', close('economicCapital')]),
      risk.nav == null && figure('Day’s P&L', f.amount(risk.dayPnl), 'Since the last close')),
    h('dl.figures', risk.nav != null && fundFigures(risk)),
    h('.split',
      h('.stack', chartCard(day, parameters), limitsCard(name, limits)),
      h('.stack', card('What OAMLR is made of', null, makeUp(risk)),
        card('Top contributors', null, top.length ? bars(top.map(row => [symbolLink(row.symbol), row.contribution])) : empty('None is known.')))),
    trial(name),
    h('.split.losses', distribution(risk), worstDates(risk)),
    h('.halves', h('.stack', historical(risk), sensitivities(risk)), h('.stack', factors(risk), currencies(risk))),
    positions(risk),
    options(risk),
    bonds(risk),
    h('.halves', h('.stack', ladder(risk), scenarios(risk)), models(risk)),
  ];
}

function fundFigures(risk) {
  const redemption = `Of a ${f.percent(state.desk.redemption)} redemption in ${f.count(state.desk.redemptionDays, 'day')}`;
  return [
    figure('NAV', f.amount(risk.nav), 'Gross exposure is ' + f.percent(f.ratio(risk.grossExposure, risk.nav))),
    figure('Day’s P&L', f.amount(risk.dayPnl), f.percent(f.ratio(risk.dayPnl, risk.nav), 2) + ' of NAV'),
    figure('Illiquid', f.percent(f.ratio(risk.illiquidValue, risk.nav), 1), 'Of NAV: ' + f.amount(risk.illiquidValue)),
    figure('Met pro rata', f.percent(risk.redemptionCoverage, 1), redemption),
    figure('Met pro rata, severe', f.percent(risk.severeRedemptionCoverage, 1), redemption),
  ];
}

function limitsCard(name, limits) {
  return card('Limits', [limits.length > LIMITS_SHOWN && h('a', {href: '#/limits'}, 'All ' + limits.length), action('New limit', () => setLimit({portfolio: name}), 'quiet', ['change', name])],
    !limits.length ? empty('No limit is set on this portfolio.') : table([
      {name: 'State', show: (_, status) => statusBadge(status)},
      {name: 'Limit', show: (_, {limit, slice}) => slice == null ? limit : [h('a', {href: link('limit', {id: limit})}, limit), h('small', 'Worst: ' + slice)]},
      {name: 'Use', show: (_, status) => meter(status)},
      {name: 'Measure', value: subject, minor: true},
      {name: 'Value', value: status => inUnit(status, status.value), number: true, minor: true},
      {name: 'Threshold', value: bounded, number: true, minor: true},
    ], limits.slice(0, LIMITS_SHOWN)));
}

/** In a hedged portfolio slow liquidation can lower the total, and then has no slice. */
function makeUp(risk) {
  if (risk.oamlr == null) return empty('Not known: no position can be valued.');
  const parts = [['Market risk', risk.var, 'blue'], ['Slow liquidation', risk.lvar - risk.var, 'teal'], ['Spread cost', risk.transactionCost, 'orange']];
  return h('.make-up',
    h('.slices', parts.filter(([, value]) => value > 0).map(([, value, colour]) => h('i', {style: `flex:${(100 * value / risk.oamlr).toFixed(1)};color:var(--${colour})`}))),
    parts.map(([label, value, colour]) => h('p',
      h('i', {style: `color:var(--${colour})`}), h('span', label), h('span.faint', f.percent(f.ratio(value, risk.oamlr))), h('b', f.amount(value)))));
}
