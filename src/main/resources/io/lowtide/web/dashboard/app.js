// The frame of the page, the choice of view by URL, and the pace of loading.
import {follow} from './api.js';
import {h, update} from './dom.js';
import * as f from './format.js';
import {inWords} from './messages.js';
import {empty} from './parts.js';
import {isCatchingUp, isLive, link, state} from './state.js';
import * as alerts from './views/alerts.js';
import * as audit from './views/audit.js';
import * as data from './views/data.js';
import * as explain from './views/explain.js';
import * as incident from './views/incident.js';
import * as incidents from './views/incidents.js';
import * as instrument from './views/instrument.js';
import * as limit from './views/limit.js';
import * as limits from './views/limits.js';
import * as liquidity from './views/liquidity.js';
import * as now from './views/now.js';
import * as portfolio from './views/portfolio.js';
import * as signIn from './views/sign-in.js';

// A view has load(parameters), draw(data, parameters), and may have period(data) in milliseconds.
const VIEWS = new Map(Object.entries({'': now, 'sign-in': signIn, limits, incidents, alerts, data, audit, portfolio, instrument, incident, limit, liquidity, explain}));
const TABS = [['', 'Now'], ['limits', 'Limits'], ['incidents', 'Incidents'], ['alerts', 'Alerts'], ['data', 'Data'], ['audit', 'Audit']];

let visit;

function navigate() {
  const [, name, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash);
  visit = {name, key: location.hash, view: VIEWS.get(name) ?? now, parameters: Object.fromEntries(new URLSearchParams(query)), due: 0};
  scrollTo(0, 0);
  draw();
  load();
}

async function load() {
  const current = visit;
  if (!state.overview || current.loading || Date.now() < current.due) return;
  current.loading = true;
  current.due = 0;
  const began = Date.now();
  try {
    current.data = await current.view.load(current.parameters);
    current.problem = null;
  } catch (failure) {
    current.problem = inWords(failure.message);
  }
  current.loading = false;
  if (!current.due) current.due = began + (current.data && current.view.period?.(current.data) || 0);
  draw();
}

/** A view that cannot be drawn must not leave the last one standing, looking live. */
function contentOrFailure() {
  try {
    return content();
  } catch (failure) {
    console.error(failure);
    return h('p.banner', h('b', 'This view cannot be shown: '), failure.message);
  }
}

function draw() {
  const breaches = state.overview?.incidentCount;
  document.title = (breaches ? `(${breaches}) ` : '') + (isCatchingUp() ? 'Catching up · ' : state.overview && !isLive() ? 'Not live · ' : '') + 'Lowtide';
  update(document.getElementById('page'), [
    top(),
    h('div', {role: 'status'}, warning(), incompleteLoads()),
    h('main', {key: visit.key, class: state.overview && !state.needsSignIn && visit.view !== signIn && (!isLive() || visit.problem) && 'stale'}, contentOrFailure()),
  ]);
}

function content() {
  if (state.needsSignIn || visit.view === signIn) return signIn.draw(null, visit.parameters);
  if (!state.overview) return empty(state.problem ? `Waiting for the server: ${state.problem}.` : 'Connecting…');
  if (visit.data === undefined && visit.view !== now) return empty(visit.problem ?? 'Loading…');
  return visit.view.draw(visit.data, visit.parameters);
}

function warning() {
  if (!state.overview || state.needsSignIn) return null;
  const {live, heartbeatAgeSeconds: age, behindSeconds} = state.overview.engine;
  if (!state.connected) return h('p.banner', h('b', 'Connection lost.'), ' These are the last figures received. Trying again…');
  if (isCatchingUp()) return h('p.banner', h('b', 'Catching up.'), ` ${howFarBehind(behindSeconds)}, so no limit is known to hold.`);
  if (!live) return h('p.banner', h('b', age == null ? 'The engine has not started.' : `The engine has been silent for ${f.duration(age)}.`), ' No limit is being checked.');
  if (state.overview.feedSilent) return h('p.banner', h('b', 'The feed is silent.'), ' A market is open and no tick is coming, so the limits that rest on it cannot be checked. ', h('a', {href: link('data')}, 'See the doubts'));
  return visit.problem && visit.data && h('p.banner', h('b', 'This view is not being updated: '), visit.problem);
}

function incompleteLoads() {
  if (state.needsSignIn || !state.overview?.incompleteLoadCount) return null;
  const {incompleteLoads: loads, incompleteLoadCount: count} = state.overview;
  return h('.banner.loads',
    h('p', h('b', f.count(count, 'load has', 'loads have') + ' not ended.'),
      ' Figures may rest on part of a book. If a load has stopped, sending it again settles it.'),
    h('ul', loads.map(load => h('li', h('b', load.name), `, since ${f.instant(load.since)}: ${load.reason}.`,
      load.timedOut && ' It has timed out, and no longer holds back a breach.')),
    loads.length > 0 && count > loads.length && h('li', `And ${f.fixed(count - loads.length)} more.`)));
}

function howFarBehind(seconds) {
  if (seconds == null) return 'It is not known how far behind its input the engine is';
  return seconds < 1 ? 'The engine is working through its input' : `The engine is at least ${f.duration(seconds)} behind its input`;
}

function top() {
  const engine = state.overview?.engine;
  const counts = {limits: state.overview?.proposalCount, incidents: state.overview?.incidentCount, alerts: state.overview?.alertCount, data: state.overview?.doubtCount};
  return h('header.top',
    h('a.brand', {href: link('')}, h('img', {src: 'dashboard/logo.svg', alt: ''}), 'Lowtide'),
    h('nav', TABS.map(([name, label]) => h('a', {href: link(name), 'aria-current': name === visit.name && 'page'},
      label, counts[name] > 0 && h('span.count', {class: name}, counts[name])))),
    h('.status',
      state.desk?.notice && h('span.notice', state.desk.notice),
      engine?.marketTime && h('time', {title: 'Market time, ' + state.desk.timeZone}, f.moment(engine.marketTime)),
      engine && pulse(engine),
      signIn.account()));
}

function pulse({dataAgeSeconds: age}) {
  if (isCatchingUp()) return h('span.pulse.unknown', 'Catching up');
  if (!isLive()) return h('span.pulse.unknown', 'Not live');
  if (age == null) return h('span.pulse.unknown', 'No ticks yet');
  return age > 60 || state.overview.feedSilent ? h('span.pulse.warning', 'No ticks for ' + f.duration(age)) : h('span.pulse.ok', 'Live');
}

addEventListener('hashchange', navigate);
addEventListener('redraw', draw);
addEventListener('reload', () => {
  visit.due = 1;
  load();
});
navigate();
follow(signIn.identified, overview => {
  const news = !state.connected;
  Object.assign(state, {overview, connected: true});
  // A load that begins now draws when it ends.
  if (news || visit.loading || Date.now() < visit.due) draw();
  load();
});
