// Signing in, through the provider or with a token, and signing out.
import {endSession, get, token, tryToken} from '../api.js';
import {h} from '../dom.js';
import {field, input} from '../forms.js';
import {link, redraw, state} from '../state.js';

const ENDED = 'session-ended';
const otherTabs = new BroadcastChannel('lowtide-user');

let problem = sessionStorage.getItem(ENDED);
let ways;
let shownTo;
sessionStorage.removeItem(ENDED);

const identity = desk => JSON.stringify(desk && [desk.user, desk.signedInBy, desk.rights]);

/** Takes the answer to "who am I", or null for nobody. A page is never kept for another user. */
export function identified(desk) {
  ways ??= fetch('auth/ways').then(response => response.json()).then(answer => {
    state.ways = answer;
    problem = answer.problem ?? problem;
    redraw();
  }, () => ways = null);
  if (!desk && !state.problem) token.set(null);
  if (shownTo === undefined) {
    shownTo = identity(desk);
    otherTabs.postMessage(null);
  } else if (shownTo !== identity(desk)) {
    if (state.desk?.signedInBy && !desk?.signedInBy) sessionStorage.setItem(ENDED, 'your session has ended');
    location.reload();
  }
}

// Tabs share the session's cookie, so one may have signed in or out for all.
otherTabs.onmessage = () => get('desk').then(identified, failure => failure.status === 401 && identified(null));

const here = () => location.hash.replace(/^#?\/?/, '');
const sentence = text => text[0].toUpperCase() + text.slice(1) + '.';

export const load = async () => null;

export function draw(_, {then = ''}) {
  const view = here().startsWith('sign-in') ? then : here();
  const {provider, token: takesToken} = state.ways ?? {};
  const why = problem ?? (state.needsSignIn && state.problem);
  const onsubmit = async event => {
    event.preventDefault();
    const secret = event.target.token.value.trim();
    try {
      await tryToken(secret);
      token.set(secret);
      location.hash = link(view);
      location.reload();
    } catch (failure) {
      problem = failure.status === 401 ? 'that token is not known' : failure.message;
      redraw();
    }
  };
  return h('form.card.sign-in', {onsubmit}, h('h1', 'Sign in'),
    h('p.problem', {role: 'alert'}, why && sentence(why)),
    provider && h('a.button.primary', {href: provider + '?' + new URLSearchParams({view})}, 'Sign in with your account'),
    takesToken && [
      field('Access token', input('token', {type: 'password', required: true, pattern: '\\s*[!-~]+\\s*'}), 'It is kept until this tab closes.'),
      h('button', {class: !provider && 'primary'}, provider ? 'Use the token' : 'Sign in'),
    ],
    state.ways && !why && !provider && !takesToken && h('p', 'Open this page through your organisation’s sign-in proxy.'));
}

async function signOut() {
  if (state.desk.signedInBy === 'token') {
    token.set(null);
  } else {
    try {
      await endSession();
    } catch (failure) {
      return alert('You are still signed in: ' + failure.message);
    }
  }
  location.reload();
}

/** For the top of the page. Whoever a proxy names can sign out only there. */
export function account() {
  if (!state.desk || state.needsSignIn) return null;
  const {user, signedInBy} = state.desk;
  if (signedInBy === 'proxy') return h('span.user', user);
  if (signedInBy) return h('button.quiet.user', {type: 'button', onclick: signOut}, 'Sign out ' + user);
  return (state.ways?.provider || state.ways?.token) && !here().startsWith('sign-in')
    && h('a.user', {href: link('sign-in', {then: here()})}, 'Sign in');
}
