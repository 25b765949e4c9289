// What every view may read, and the way to ask for the page to be drawn or loaded again.

export const state = {desk: null, overview: null, connected: false, needsSignIn: false, ways: null};

export const redraw = () => dispatchEvent(new Event('redraw'));
export const reload = () => dispatchEvent(new Event('reload'));

export const isLive = () => state.connected && state.overview?.engine.live;
export const isCatchingUp = () => state.connected && state.overview?.engine.catchingUp;

export const link = (view, parameters) =>
  '#/' + view + (parameters ? '?' + new URLSearchParams(parameters) : '');
