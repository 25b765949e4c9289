// Links to the pages of a list that history holds. The list's route takes the view's parameter "before".
import {h} from './dom.js';
import {link, state} from './state.js';

export function pages(view, earlier, before) {
  if (!state.desk.hasHistory) return null;
  const to = (label, parameters) => h('a.button', {href: link(view, parameters)}, label);
  return before == null ? to('All in history', {before: ''}) : [to('Latest'), earlier && to('Earlier', {before: earlier})];
}
