// A fund's assets against a redemption that the user can vary, and the fund afterwards.
import {get} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {field, input, select, stateNav} from '../forms.js';
import {inWords} from '../messages.js';
import {action, card, empty, flags, heading, portfolioLink, symbolLink} from '../parts.js';
import {isLive, redraw, reload, state} from '../state.js';
import {numberColumn, table, tableCard} from '../table.js';
import {share} from './models.js';

const MARKETS = [['normal', 'Normal'], ['severe', 'Severe']];
const METHODS = [['proRata', 'Pro rata'], ['waterfall', 'Waterfall']];

let asked, market;

addEventListener('hashchange', () => asked = null);

function question() {
  if (!asked) market = 'normal';
  return asked ??= {size: +(100 * state.desk.redemption).toPrecision(12), days: state.desk.redemptionDays};
}

/** A refusal is shown under the form, so that the numbers can be mended. */
export async function load({name}) {
  const about = question();
  if (!(about.size > 0 && about.size <= 100)) return {about, problem: 'The redemption must be above 0% and at most 100% of NAV.'};
  try {
    return {about, answer: await get('redemption', {portfolio: name, size: about.size / 100, days: about.days})};
  } catch (failure) {
    return {about, problem: failure.message};
  }
}

export const period = ({about}) => about === asked ? 5000 : 0;

export function draw({about, answer, problem}, {name}) {
  const {size, days} = question();
  const oninput = event => {
    const {elements} = event.currentTarget;
    market = elements.market.value;
    if (event.target !== elements.market) {
      asked = {size: elements.size.value, days: elements.days.value};
      reload();
    }
    redraw();
  };
  const current = about === asked;
  return [
    heading(['Liquidity of ', portfolioLink(name)], answer ? `NAV ${f.amount(answer.normal.before.nav)} ${answer.currency} · as of ${f.moment(answer.ts)}` : null,
      flags(answer?.flags), action('State NAV', () => stateNav(name), null, ['change', name])),
    card('Redemption', null, h('form.inline', {oninput, onsubmit: event => event.preventDefault()},
      field('Size, % of NAV', input('size', {type: 'number', value: size, min: 0, max: 100, step: 'any'})),
      field('Trading days', input('days', {type: 'number', value: days, min: 1, max: 365, step: 'any'})),
      field('Market', select('market', MARKETS, market))),
    h('.note', 'Pro rata sells a slice of every asset. A waterfall spends the cash, and then sells whatever sells. Both are at today’s prices, before the cost of selling.')),
    !current ? empty('Working it out…') : problem ? h('p.problem', {role: 'alert'}, inWords(problem, document.querySelector('form.inline'))) : results(answer),
  ];
}

const cases = answer => MARKETS.flatMap(([key, market]) => METHODS.map(([method, label]) =>
  ({name: `${label}, ${market.toLowerCase()}`, method, all: answer[key], ...answer[key][method]})));

function met({name, coverage, shortfall}, trusted) {
  const [tone, text] = coverage == null ? ['unknown', 'Unknown'] : coverage < 1 ? ['breach', f.amount(shortfall) + ' short']
    : trusted && isLive() ? ['ok', 'Met'] : ['unknown', 'Data in doubt'];
  return h('div', h('dt', name), h('dd', f.percent(coverage, 1), h('small', h('span.badge', {class: tone}, text))));
}

function results(answer) {
  const now = answer[market];
  const states = [['Now', now.before], ...METHODS.map(([method, label]) => [label, now[method]])];
  const row = (name, read, write) => ({name, read, write});
  return h('.stack',
    h('dl.figures', cases(answer).map(each => met(each, answer.trusted))),
    tableCard('Redemption met by day', [{name: 'Case', value: each => each.name}, ...now.coverageByDay.map(({days}, at) =>
      ({name: days + ' d', value: each => each.all.coverageByDay[at][each.method], show: share, number: true}))], cases(answer), {paged: false}),
    h('.halves',
      tableCard('The fund afterwards', [{name: 'Figure', value: each => each.name}, ...states.map(([name, fund]) =>
        ({name, value: each => each.read(fund), show: (value, each) => each.write(value), number: true}))], [
        row('NAV', fund => fund.nav, f.amount),
        row('Illiquid, of NAV', fund => fund.illiquidShare, value => f.percent(value, 1)),
        ...Object.keys(now.before.assetLadder).map(days => row(`Sold in ${f.count(+days, 'day')}`, fund => fund.assetLadder[days], share)),
      ], {paged: false, tools: h('span.faint', f.words(market.toUpperCase()) + ' market')}),
      card('Largest weights', h('span.faint', 'Of NAV'), table(states.map(([name, fund]) =>
        ({name, number: true, show: (_, at) => fund.largest[at] && [symbolLink(fund.largest[at].symbol), ' ', f.percent(fund.largest[at].weight, 1)]})),
      [...now.before.largest.keys()].slice(0, 8)))),
    h('.halves', METHODS.map(([method, label]) => tableCard('Not sold in time, ' + label.toLowerCase(), [
      {name: 'Symbol', value: sale => sale.symbol, show: symbolLink}, numberColumn('Sold', 'sold'), numberColumn('Not sold', 'unsold'),
    ], now[method].unsold, {paged: false, none: now[method].coverage == null ? 'Not known.' : 'All that is needed can be sold.'}))));
}
