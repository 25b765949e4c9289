// The dialogs that change incidents, doubts, NAVs and attributes, and the parts of all forms.
import {post} from './api.js';
import {h} from './dom.js';
import * as f from './format.js';
import {inWords} from './messages.js';
import {link, reload, state} from './state.js';

export const field = (label, control, hint) => h('label', h('span', label), control, hint && h('small', hint));
export const input = (name, more) => h('input', {name, autocomplete: 'off', ...more});
export const comment = required => field('Comment', h('textarea', {name: 'comment', rows: 2, maxlength: 2000, required}));
export const select = (name, options, chosen) =>
  h('select', {name}, options.map(([value, label]) => h('option', {value, selected: value === chosen}, label)));

export function numberIn(text, name) {
  const number = f.parseAmount(text);
  if (Number.isNaN(number)) throw new Error(`${name} must be a number, such as 2500000 or 2.5m`);
  return number;
}

const NO_ANSWER = 'No answer came, so this may or may not have been done. It is safe to try again.';

/**
 * It stays open, with the server's reason, until the change is made or given up. Returns its form.
 * submit(fields, requestId) gets the same id at each try.
 */
export function ask(title, note, fields, verb, submit, style) {
  const problem = h('p.problem', {role: 'alert'});
  const confirm = h('button.primary', verb);
  const requestId = crypto.getRandomValues(new Uint32Array(4)).join('-');
  let unanswered = false;
  const onsubmit = async event => {
    event.preventDefault();
    confirm.disabled = true;
    try {
      await submit(Object.fromEntries(new FormData(event.target)), requestId);
      dialog.close();
      reload();
    } catch (failure) {
      const overtaken = [404, 409].includes(failure.status);
      unanswered ||= failure.unanswered;
      problem.textContent = failure.unanswered ? NO_ANSWER
        : (unanswered && overtaken ? 'Your earlier try may have gone through. ' : '') + inWords(failure.message, event.target);
      confirm.disabled = false;
      problem.scrollIntoView({block: 'nearest'});
      if (overtaken) reload();
    }
  };
  const dialog = h('dialog', {class: style, 'aria-label': title, onclose: () => dialog.remove()},
    h('form', {onsubmit}, h('h2', title), h('p', note), fields, problem,
      h('footer', h('button', {type: 'button', onclick: () => dialog.close()}, 'Cancel'), confirm)));
  document.body.append(dialog);
  dialog.showModal();
  return dialog.firstChild;
}

/** Under four eyes it only proposes, and then shows the proposal waiting. */
export function askOrPropose(title, note, fields, verb, submit, style) {
  const {fourEyes} = state.desk;
  return ask(title, note + (fourEyes ? ' Nothing changes until a second user approves.' : ''), fields, fourEyes ? 'Propose' : verb, async body => {
    if ((await submit(body)).proposal) location.hash = link('limits');
  }, style);
}

// A dialog belongs to the view that opened it. For another user, the page is loaded anew.
const closeDialogs = () => document.querySelectorAll('dialog').forEach(dialog => dialog.close());
addEventListener('hashchange', closeDialogs);
addEventListener('pagehide', closeDialogs);

const actOn = (incident, route) => (body, requestId) => post(`incidents/${incident.incidentId}/${route}`, {...body, requestId});

export const acknowledge = incident => ask(
  'Acknowledge ' + incident.limit, 'Tells the desk that you have it in hand. The breach stays open.',
  comment(false), 'Acknowledge', actOn(incident, 'acknowledge'));

export const addComment = incident => ask(
  'Comment on ' + incident.limit, 'It goes into the audit trail.',
  comment(true), 'Add comment', actOn(incident, 'comments'));

export const assign = incident => ask(
  'Assign ' + incident.limit, 'It goes into the audit trail. The due time stays as it is.',
  [field('Owner', input('owner', {value: state.desk.user, required: true, maxlength: 200}), incident.owner && 'Now ' + incident.owner), comment(false)],
  'Assign', actOn(incident, 'owner'));

export const dismiss = ({flag, symbol, portfolio}) => ask(
  `Dismiss ${f.words(flag).toLowerCase()}` + (portfolio || symbol ? ' of ' + [portfolio, symbol].filter(Boolean).join(' ') : ''),
  'Limits will be judged on the data as it stands. This ends each open doubt of that kind and subject, and goes into the audit trail.',
  comment(false), 'Dismiss', body => post('dismissals', {flag, symbol, portfolio, ...body}));

export const stateNav = portfolio => askOrPropose(
  'State the NAV of ' + portfolio, 'Limits that are a share of NAV use it until a newer one arrives or it grows old.',
  h('.pair', field('NAV', input('nav', {required: true})), field('Currency', input('currency', {value: state.desk.currency, required: true}))),
  'State NAV', body => post('navs', {...body, portfolio, nav: numberIn(body.nav, 'nav')}));

export const ATTRIBUTES = [['issuer', 'Issuer'], ['sector', 'Sector'], ['country', 'Country'], ['rating', 'Rating']];

/** Only what the user has changed is sent. */
export const setAttributes = known => askOrPropose(
  'Attributes of ' + known.symbol, 'Limits slice holdings by these. The next record of this instrument from a file or a topic replaces them.', [
    h('.pair', ATTRIBUTES.map(([name, label]) => field(label, input(name, {value: known[name]})))),
    h('.pair', field('An attribute of your own', input('own')), field('Its value', input('value'), 'Empty to remove it')),
  ], 'Save', ({own, value, ...usual}) => post('attributes', {
    symbol: known.symbol,
    ...Object.fromEntries(Object.entries(usual).filter(([name, text]) => text !== (known[name] ?? ''))),
    attributes: own.trim() || value.trim() ? {[own]: value} : {},
  }));
