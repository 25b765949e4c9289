// Exports the limits as a file, and imports one after showing what it would change.
import {file, post} from './api.js';
import {h} from './dom.js';
import * as f from './format.js';
import {ask, comment, field, input} from './forms.js';
import {askToChange} from './limit-form.js';
import {rule} from './limit-words.js';
import {save, table} from './table.js';

const ROWS_SHOWN = 100;

export const exportLimits = () => file('limits/export').then(blob => save(blob, 'limits.csv'),
  failure => ask('The limits could not be exported', failure.message, null, 'Try again', exportLimits));

function differences({added, changed, unchanged, notInFile, errors, errorCount, ignoredColumns}) {
  if (errorCount) {
    return [h('p.problem', `${f.count(errorCount, 'error')}. Nothing is imported until the file has none.`),
      errors.map(({line, error}) => h('p', h('b', `Line ${line}: `), error))];
  }
  const rows = [['Added', added], ['Changed', changed], ['Not in the file', notInFile]].flatMap(([what, list]) => list.map(row => ({...row, what})));
  return [
    h('p', h('b', `${f.fixed(added.length)} added, ${f.fixed(changed.length)} changed, ${f.fixed(unchanged.length)} unchanged, ${f.fixed(notInFile.length)} not in the file.`)),
    ignoredColumns.length > 0 && h('p', 'These columns are not read: ' + ignoredColumns.join(', ')),
    rows.length > 0 && table([
      {name: 'Limit', show: (_, row) => [row.id, h('small', row.what)]},
      {name: 'Rule', wide: true, show: (_, {what, before, after}) => what === 'Changed' ? [after ? rule(after) : 'Removed', h('small', 'was ' + rule(before))] : rule(after ?? before)},
    ], rows.slice(0, ROWS_SHOWN)),
    rows.length > ROWS_SHOWN && h('small', `And ${f.fixed(rows.length - ROWS_SHOWN)} more.`),
  ];
}

async function textOf(chosen) {
  const bytes = await chosen.arrayBuffer();
  try {
    return new TextDecoder('utf-8', {fatal: true}).decode(bytes);
  } catch {
    throw new Error('The file is not UTF-8. Save it as “CSV UTF-8”.');
  }
}

export function importLimits() {
  const panel = h('.preview', {'aria-live': 'polite'});
  const show = (...nodes) => panel.replaceChildren(h('div', nodes));
  let chosen, seen;
  const look = async () => {
    const mine = chosen;
    seen = null;
    show(mine && h('p.faint', 'Reading…'));
    if (!mine) return;
    try {
      const csv = await textOf(mine);
      const answer = await post('limits/import', {csv});
      if (mine !== chosen) return;
      seen = {csv, revision: answer.revision};
      show(differences(answer));
    } catch (failure) {
      if (mine === chosen) show(h('p.problem', failure.message));
    }
  };
  askToChange('Import limits', 'A CSV file with the columns of an export. Its changes are shown first.', [
    field('File', input('file', {type: 'file', accept: '.csv,.tsv,.txt', required: true, onchange: event => look(chosen = event.target.files[0])})),
    panel,
    h('label.tick', input('removeOthers', {type: 'checkbox'}), h('span', 'Remove the limits that are not in the file')),
    comment(false),
  ], 'Import', async body => {
    if (!seen) throw new Error('The file has not been read.');
    return post('limits/import', {...seen, apply: true, removeOthers: !!body.removeOthers, comment: body.comment}).catch(failure => {
      if (failure.status === 409) look();
      throw failure;
    });
  }, 'wide');
}
