// A table that sorts, searches and exports. Only one page of it is drawn, however long it is.
import {h} from './dom.js';
import {amount, fixed} from './format.js';
import {card, empty} from './parts.js';
import {redraw} from './state.js';

const PAGE = 50;
const collator = new Intl.Collator('en', {numeric: true});
const choices = new Map();

addEventListener('hashchange', () => choices.clear());

export const numberColumn = (name, field, show = amount) => ({name, value: row => row[field], show, number: true, figure: true});

/** Amounts with bars on one scale. A negative bar is hollow. */
export function barColumn(name, field, rows) {
  const most = Math.max(...rows.map(row => Math.abs(row[field]))) || 1;
  return numberColumn(name, field, value => h('span.bar',
    h('span', h('i', {class: value < 0 && 'negative', style: `width:${(100 * Math.abs(value) / most).toFixed(1)}%`})), h('b', amount(value))));
}

/**
 * A column is {name, value(row), show?(value, row), number?, wide?, minor?, exportOnly?, exportLast?}.
 * One with no value is only shown; a minor one is left out on a narrow screen. A new column is
 * exported last, so that the released ones keep their places. key(row) says which row is which when
 * their order changes; without it, their text does.
 */
export function tableCard(title, columns, rows, {sort, none, tools, note, paged = true, exported, key} = {}) {
  if (!choices.has(title)) choices.set(title, {sort, descending: true, search: '', page: 0, texts: new WeakMap()});
  const choice = choices.get(title);
  const choose = changes => {
    Object.assign(choice, {page: 0}, changes);
    redraw();
  };
  const found = paged ? arranged(columns, matching(columns, rows, choice), choice) : rows;
  const last = Math.max(0, Math.ceil(found.length / PAGE) - 1);
  const page = Math.min(choice.page, last);
  return card(title, [
    tools,
    paged && h('input', {type: 'search', placeholder: 'Search', 'aria-label': 'Search ' + title, oninput: event => choose({search: event.target.value})}),
    h('button.quiet', {type: 'button', 'aria-label': `Export ${title} as CSV`, onclick: () => download(title, columns, exported ?? found)}, 'CSV'),
  ],
  found.length
    ? table(columns, paged ? found.slice(page * PAGE, (page + 1) * PAGE) : found, paged && (column => sorter(column, choice, choose)), key)
    : empty(rows.length ? 'Nothing matches the search.' : none ?? 'Nothing yet.'),
  note && h('.note', note),
  paged && last > 0 && h('footer',
    h('span', `${fixed(page * PAGE + 1)}–${fixed(Math.min(found.length, (page + 1) * PAGE))} of ${fixed(found.length)}`),
    h('button', {type: 'button', disabled: page === 0, onclick: () => choose({page: page - 1})}, 'Previous'),
    h('button', {type: 'button', disabled: page === last, onclick: () => choose({page: page + 1})}, 'Next')));
}

export function table(columns, rows, head, key) {
  const shown = columns.filter(column => !column.exportOnly);
  key ??= row => shown.map(column => !column.number && column.value?.(row));
  return h('.scroll', h('table', {class: shown.some(holdsButtons) && 'with-buttons'},
    h('thead', h('tr', shown.map(column => head && column.value ? head(column) : h('th', {class: style(column)}, column.name)))),
    h('tbody', rows.map(row => h('tr', {key: JSON.stringify(key(row))}, shown.map(column =>
      h('td', {class: style(column), 'data-name': column.name}, h('.cell', content(column, row)))))))));
}

const holdsButtons = column => column.name === '';
const content = ({value, show}, row) => show ? show(value?.(row), row) : value?.(row) ?? '–';
const style = column => ['number', 'wide', 'minor'].filter(name => column[name]).join(' ');

function sorter(column, choice, choose) {
  const active = choice.sort === column.name;
  return h('th', {class: style(column), 'aria-sort': active && (choice.descending ? 'descending' : 'ascending')},
    h('button', {type: 'button', onclick: () => choose({sort: column.name, descending: active ? !choice.descending : !!column.number})}, column.name));
}

const plain = text => text.toLowerCase().replaceAll('−', '-').replaceAll('’', "'");
const textIn = part => Array.isArray(part) ? part.map(textIn).join('') : part?.textContent ?? (part || '');

/** What a row shows, and the names behind it, such as VOLUME_DRY. */
const textOf = (columns, row) => plain(columns
  .map(column => `${column.exportOnly ? '' : textIn(content(column, row))} ${column.number ? '' : column.value?.(row) ?? ''}`).join(' '));

/** Figures are slow to write, so they are read only for a word that could be one. */
function matching(columns, rows, {search, texts}) {
  const words = plain(search).match(/\S+/g);
  if (!words) return rows;
  const worded = columns.filter(column => !column.figure && !holdsButtons(column));
  const figures = columns.filter(column => column.figure);
  return rows.filter(row => {
    if (!texts.has(row)) texts.set(row, {words: textOf(worded, row)});
    const text = texts.get(row);
    return words.every(word => text.words.includes(word)
      || (/^(-?\d|bp$|years$)/.test(word) && (text.figures ??= textOf(figures, row)).includes(word)));
  });
}

/** An unknown figure sorts first either way: it is what most needs to be seen. */
function arranged(columns, found, {sort, descending}) {
  const by = columns.find(column => column.name === sort);
  if (!by) return found;
  const compare = by.number ? (a, b) => a - b : collator.compare;
  return found.map(row => [by.value(row), row])
    .sort(([a], [b]) => a == null || b == null ? (b == null) - (a == null) : descending ? compare(b, a) : compare(a, b))
    .map(([, row]) => row);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
function cell(value) {
  if (typeof value !== 'string') return value ?? '';
  return '"' + value.replace(/^(?=\s*[-=+@＝＋－＠]|[\t\r\n])/, "'").replaceAll('"', '""') + '"';
}

function download(title, columns, rows) {
  const kept = columns.filter(column => column.value).sort((a, b) => !!a.exportLast - !!b.exportLast);
  const lines = [kept.map(column => column.name), ...rows.map(row => kept.map(column => column.value(row)))];
  const file = new Blob(['\ufeff', ...lines.map(line => line.map(cell).join(',') + '\r\n')], {type: 'text/csv'});
  save(file, title.toLowerCase().replaceAll(' ', '-') + '.csv');
}

export function save(file, name) {
  const href = URL.createObjectURL(file);
  h('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
