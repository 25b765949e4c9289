// A token is kept for this tab and sent in a header. A session is a cookie, which the browser sends.
import {state, redraw} from './state.js';

const QUIET_MS = 6000;

export const token = {
  get: () => sessionStorage.getItem('token'),
  set: secret => secret ? sessionStorage.setItem('token', secret) : sessionStorage.removeItem('token'),
};

/** The request may or may not have reached the server. A proxy says the same with 502 or 504. */
function unanswered() {
  throw Object.assign(new Error('The server did not answer.'), {unanswered: true});
}

async function call(path, options) {
  const headers = {'Content-Type': 'application/json'};
  if (token.get()) headers.Authorization = 'Bearer ' + token.get();
  const response = await fetch(path, {headers, ...options}).catch(unanswered);
  if (response.ok) return response;
  if ([502, 504].includes(response.status)) unanswered();
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.error ?? `The server answered ${response.status}`), {status: response.status, body: problem});
}

const send = (route, options) => call('api/v1/' + route, options);
const json = async (route, options) => (await send(route, {signal: AbortSignal.timeout(60000), ...options})).json().catch(unanswered);
const query = parameters => parameters ? '?' + new URLSearchParams(parameters) : '';

export const endSession = () => call('auth/sign-out', {method: 'POST'});
export const tryToken = secret => send('desk', {headers: {Authorization: 'Bearer ' + secret}});
export const get = (route, parameters) => json(route + query(parameters));
export const file = async route => (await send(route)).blob();
export const post = (route, body) => json(route, {method: 'POST', body: JSON.stringify(body)});
export const remove = (route, parameters) => json(route + query(parameters), {method: 'DELETE'});

/** Follows the stream for ever. EventSource cannot send a token, nor tell when a line has gone dead. */
export async function follow(onUser, onUpdate) {
  for (;;) {
    // A browser allows six connections to a host, which tabs out of sight must not use up.
    while (document.hidden && state.overview) await pause(250);
    try {
      const desk = await get('desk');
      onUser(desk);
      Object.assign(state, {desk, needsSignIn: false});
      await read(onUpdate);
    } catch (failure) {
      state.needsSignIn = [401, 403].includes(failure.status);
      state.problem = failure.status > 401 ? failure.message : null;
      if (state.needsSignIn) onUser(null);
    }
    state.connected = false;
    redraw();
    await pause(1000);
  }
}

async function read(onUpdate) {
  const stop = new AbortController();
  let timer = setTimeout(() => stop.abort(), QUIET_MS);
  try {
    const response = await send('stream', {signal: stop.signal});
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = '', part; !(part = await reader.read()).done;) {
      clearTimeout(timer);
      timer = setTimeout(() => stop.abort(), QUIET_MS);
      const events = (text + part.value).split('\n\n');
      text = events.pop();
      if (events.length) onUpdate(JSON.parse(events.at(-1).slice('data: '.length)));
      if (document.hidden && state.overview) return;
    }
  } finally {
    stop.abort();
  }
}

const pause = ms => new Promise(resume => setTimeout(resume, ms));
