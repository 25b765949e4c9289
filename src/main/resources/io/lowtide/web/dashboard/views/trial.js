// What-if and headroom for one book. An answer is shown only while all that it rests on is unchanged.
import {get, post} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {field, input, numberIn, select} from '../forms.js';
import {inWords} from '../messages.js';
import {badge, card, figure, flags, meter, portfolioLink} from '../parts.js';
import {named} from '../rules.js';
import {isLive, redraw, state} from '../state.js';
import {table} from '../table.js';

const KEPT_MS = 60000;
const LIMITS_SHOWN = 20;
const MOVES = [
  ['OAMLR', 'oamlr', f.amount], ['Historical VaR', 'historicalVar', f.amount], ['Unwinding loss', 'unwindLoss', f.amount],
  ['Net exposure', 'netExposure', f.amount], ['Days to sell', 'maxLiquidationDays', f.days],
];
const DECISIONS = {BLOCK: ['BREACH', 'Block'], UNKNOWN: ['UNKNOWN', 'Unknown'], WARN: ['WARNING', 'Warn'], PASS: ['OK', 'Pass']};

/** The latest check. An earlier one's answer goes into its own object, which is no longer drawn. */
let check = null;

addEventListener('hashchange', () => check = null);

/** It changes with the holdings, limits and doubts of a book and its parents. */
function basisOf(book) {
  const {portfolios, feedSilent, incompleteLoadCount, limitRevision} = state.overview;
  return JSON.stringify([feedSilent, incompleteLoadCount, limitRevision, portfolios
    .filter(row => (book + '/').startsWith(row.portfolio + '/'))
    .map(row => [row.holdingChanges, row.flags, row.worstLimit?.state])]);
}

async function run({book, symbol, quantity}, askedAt) {
  const mine = check = {order: {book, symbol, quantity}, askedAt, basis: basisOf(book), running: true};
  try {
    [mine.room, mine.effect] = await Promise.all([
      get('headroom', {portfolio: book, symbol}),
      quantity == null ? null : post('what-if', {portfolio: book, trades: [{symbol, quantity}]})]);
    mine.at = state.overview.engine.marketTime;
  } catch (failure) {
    mine.problem = failure.message;
  }
  mine.running = false;
  redraw();
}

/** Marks the check as out of date, or runs it again. */
function review() {
  if (!check?.order || check.problem || check.outdated) return;
  if (!isLive()) check.outdated = 'the engine’s figures have not been live';
  else if (check.running) return;
  else if (Date.now() - check.askedAt > KEPT_MS) check.outdated = 'it is over a minute old';
  else if (check.basis !== basisOf(check.order.book)) run(check.order, check.askedAt);
}

const describe = ({book, symbol, quantity}) =>
  `${quantity == null ? 'Room for' : `${quantity < 0 ? 'Sell' : 'Buy'} ${f.quantity(Math.abs(quantity))}`} ${symbol} in ${book}`;

export function trial(portfolio) {
  const onsubmit = event => {
    event.preventDefault();
    const {book = portfolio, symbol, quantity} = Object.fromEntries(new FormData(event.target));
    try {
      if (!book) throw new Error(`Which book would trade? Each book of ${portfolio} has limits of its own.`);
      run({book, symbol: symbol.trim(), quantity: quantity.trim() ? numberIn(quantity, 'quantity') : null}, Date.now());
    } catch (failure) {
      check = {problem: failure.message};
    }
    redraw();
  };
  const oninput = () => {
    if (check?.order) check.outdated = 'the trade in the form has changed';
    redraw();
  };
  review();
  const below = state.overview.portfolios.map(row => row.portfolio).filter(name => name.startsWith(portfolio + '/'));
  const shown = check?.room && !check.outdated ? check : null;
  return card('Before you trade', shown?.at && h('span.faint', 'As of ' + f.moment(shown.at)),
    h('form.inline', {onsubmit, oninput},
      field('Symbol', input('symbol', {required: true})),
      field('Quantity', input('quantity', {placeholder: '−500 sells'})),
      below.length > 0 && field('Book', select('book', [['', 'Choose…'], ...below.map(name => [name, name.slice(portfolio.length + 1)]), [portfolio, 'Its own holdings']], '')),
      h('button.primary', 'Check'),
      shown && !shown.effect?.reason && h('dl.facts', headroom('Room to buy', shown.room.buy), headroom('Room to sell', shown.room.sell))),
    h('.note', 'A quantity is in shares, contracts, a bond’s face amount, or an amount of cash.'),
    check && outcome(check),
    shown?.effect && effect(shown.effect));
}

function outcome({order, outdated, running, problem, effect: answer}) {
  const line = (mark, text) => h('p.verdict', {'aria-live': 'polite'}, mark, h('span', describe(order) + '. ', text));
  if (outdated) return line(h('span.badge.unknown', 'Out of date'), `Check again: ${outdated}.`);
  if (running) return line(h('span.badge', 'Checking…'));
  if (problem) return h('p.problem', {role: 'alert'}, inWords(problem, document.querySelector('form.inline')));
  return answer ? line(badge(...DECISIONS[answer.decision]), verdict(answer)) : line();
}

function headroom(label, {quantity, unlimited, limit, slice, withheld}) {
  if (withheld) return figure(label, 'Not shown', 'A limit above your portfolios sets it');
  if (unlimited) return figure(label, 'Unlimited', 'No limit stops it');
  return quantity == null ? figure(label, 'Unknown', limit ? named({limit, slice}) + ' cannot be checked' : 'Its price is in doubt or missing')
    : figure(label, f.quantity(quantity), limit && 'Until ' + named({limit, slice}));
}

function verdict({decision, reason, limits}) {
  const say = (start, end, test) => {
    const names = limits.filter(test).map(named);
    return names.length > 0 && `${start}${names.slice(0, 5).join(', ')}${names.length > 5 ? ` and ${names.length - 5} more` : ''}${end} `;
  };
  const wasOpen = each => each.before.state === 'BREACH';
  return [
    reason && (reason.startsWith('a limit above') ? 'A limit above your portfolios decides. ' : `No decision: ${reason}. `),
    say('It would break ', '.', each => each.verdict === 'BLOCK' && !wasOpen(each)),
    say('It would deepen the breach of ', '.', each => each.verdict === 'BLOCK' && wasOpen(each)),
    say('', ' cannot be checked.', each => each.verdict === 'UNKNOWN'),
    say('It would leave ', ' at a warning, closer to a breach.', each => each.verdict === 'WARN'),
    decision === 'PASS' && (say('It makes no breach worse, but leaves ', ' in breach.', each => each.after.state === 'BREACH')
      || (limits.length ? 'It would break no limit.' : 'No limit applies to it.')),
    limits.some(each => each.withReservations && each.verdict !== 'PASS') && 'Open orders’ reservations are counted.',
  ];
}

function effect({before, after, limits}) {
  const was = name => before.portfolios.find(risk => risk.portfolio === name);
  const move = (name, field, write) => ({name, number: true, show: (_, risk) => [h('span.faint', write(was(risk.portfolio)?.[field]) + ' → '), write(risk[field])]});
  const order = each => Object.keys(DECISIONS).indexOf(each.verdict);
  const worst = limits.toSorted((a, b) => order(a) - order(b) || b.after.utilisation - a.after.utilisation);
  return h('div',
    table([{name: 'Portfolio', show: (_, risk) => portfolioLink(risk.portfolio)}, ...MOVES.map(each => move(...each))], after.portfolios),
    limits.length > 0 && table([
      {name: 'Limit', value: named},
      {name: 'Portfolio', value: each => each.portfolio, minor: true},
      {name: 'Before', show: (_, each) => f.percent(each.before.utilisation), number: true},
      {name: 'After', show: (_, each) => [meter(each.after), each.withReservations && h('small', f.percent(each.withReservations.utilisation) + ' with open orders')]},
      {name: 'Verdict', show: (_, each) => [badge(...DECISIONS[each.verdict]), flags(each.after.flags)]},
    ], worst.slice(0, LIMITS_SHOWN)),
    limits.length > LIMITS_SHOWN && h('.note', `The worst ${LIMITS_SHOWN} of ${f.fixed(limits.length)}.`));
}
