// The dialog that downloads the daily pack.
import {file, get} from './api.js';
import {h} from './dom.js';
import * as f from './format.js';
import {ask, field, select} from './forms.js';
import {save} from './table.js';

const FORMATS = [['html', 'A page to print'], ['xlsx', 'A workbook']];

export async function askForPack() {
  const {dates, problem} = await get('pack/dates').catch(failure => ({dates: [], problem: failure.message}));
  const days = select('date', dates.map(date => [date, f.date(date)]).reverse());
  days.required = true;
  ask('Daily pack', problem ?? (dates.length ? 'For the risk committee: one day of every portfolio that you may read.' : 'No day has ended and been stored yet.'),
    h('.pair', field('Day', days), field('As', select('format', FORMATS))),
    'Download', async ({date, format}) => save(await file('pack?' + new URLSearchParams({date, format})), `lowtide-pack-${date}.${format}`));
}
