// The dialogs that set a limit, ease it for a time, and remove it. Each sends the revision that it showed.
import {get, post, remove} from './api.js';
import {h} from './dom.js';
import * as f from './format.js';
import {askOrPropose, comment, field, input, numberIn, select} from './forms.js';
import {LENGTHS, easing, exactly, limitChange} from './limit-words.js';
import {inWords} from './messages.js';
import {meter, statusBadge} from './parts.js';
import {bounded, inUnit, isFloor, isPercentage, measureOf, stored, subject, typed} from './rules.js';
import {state} from './state.js';
import {table} from './table.js';

const TYPING_MS = 300;
const SLICES_SHOWN = 5;
const SCOPES = [
  ['', 'The whole portfolio'], ['one', 'One holding'], ['symbol', 'Each holding'], ['issuer', 'Each issuer'], ['sector', 'Each sector'],
  ['country', 'Each country'], ['rating', 'Each rating'], ['type', 'Each type of product'], ['currency', 'Each currency'], ['own', 'Each value of my own attribute'],
];
const OWN_UNITS = {DAYS: 'Trading days', YEARS: 'Years', UNITS: 'Shares or contracts', RATIO: 'A plain number', OWN_CURRENCY: 'Its own currency'};

/** The server's words for programs, and the form's for the same fault. */
const FAULTS = [
  [/is a position's;/, 'This measure is of a holding. Under “Of”, choose One holding or Each holding.'],
  [/is a portfolio's;/, 'This measure is of a portfolio. Under “Of”, choose something other than One holding.'],
  [/^nav is a whole/, 'NAV is of the whole portfolio. Choose that under “Of”, and count all holdings.'],
  [/at most 1 for a share/, 'Threshold must be above 0% and at most 100%.'],
  [/^per .* is not an attribute/, '“Name of the attribute” must be 1 to 64 letters, digits, spaces, - and _.'],
];

const faultIn = ({message}) => FAULTS.find(([words]) => words.test(message))?.[1] ?? message;
const covered = ({portfolio}) => portfolio.includes('*') ? 'every book that matches ' + portfolio : portfolio;

/** If someone else's change came first, the error says what that was. */
export const showingConflict = request => request.catch(failure => {
  const other = failure.body?.lastChange;
  failure.message = !other ? faultIn(failure).replace(/^revision is out of date: /, 'Nothing was saved: ')
    : `Nothing was saved: ${other.changedBy ?? 'someone'} ${other.after ? other.before ? 'changed' : 'made' : other.before.raise ? 'ended the raise of' : 'removed'} `
      + `"${other.limit}" at ${f.instant(other.ts)}. ${limitChange(other)}. `
      + (failure.message.includes('already in use') ? 'A new limit needs another id.' : 'Cancel, and start from the limit as it is now.');
  throw failure;
});

export const askToChange = (title, note, fields, verb, submit, style) =>
  askOrPropose(title, note, fields, verb, body => showingConflict(submit(body)), style);

/** What is most likely misspelt in a limit, going by its preview. */
function misspelt({portfolio, symbol}, {portfolioCount, nearestPortfolio, statuses}) {
  if (!portfolioCount) return `No portfolio matches "${portfolio}", so this limit would watch nothing.` + (nearestPortfolio ? ` The nearest is "${nearestPortfolio}".` : '');
  return statuses.some(status => status.flags?.includes('UNKNOWN_SYMBOL')) ? `No instrument "${symbol}" is known, so this limit would watch nothing.` : null;
}

/** A per cent sign is taken only where the number is a percentage. */
const thresholdIn = (text, name, {measure, thresholdUnit}) =>
  stored(measure, numberIn(isPercentage(measure) || thresholdUnit?.startsWith('percent') ? text.replace(/%\s*$/, '') : text, name));

function warningIn(text) {
  const percent = numberIn(text.replace(/%\s*$/, ''), 'Warn at');
  if (percent <= 1 || percent > 100) throw new Error('Warn at must be a percentage above 1 and at most 100, such as 90');
  return +(percent / 100).toPrecision(12);
}

function recordIn({scope, own, threshold, sumAbove, warnAt, comment: _, ...rest}) {
  return {
    ...rest,
    per: scope === 'own' ? 'attributes.' + own.trim() : scope === 'one' ? '' : scope,
    threshold: thresholdIn(threshold, 'threshold', rest),
    sumAbove: sumAbove?.trim() ? thresholdIn(sumAbove, 'The size to sum above', rest) : null,
    warnAt: warnAt.trim() ? warningIn(warnAt) : null,
  };
}

/** Leaves only the fields that make sense together. */
function arrange(form) {
  const {scope, measure, bound, thresholdUnit} = form.elements;
  const {money, unit} = measureOf(measure.value);
  const offer = (name, wanted) => form.elements[name].disabled = form.elements[name].closest('label').hidden = !wanted;
  offer('symbol', scope.value === 'one');
  offer('own', scope.value === 'own');
  offer('where', scope.value !== 'one');
  offer('sumAbove', !['', 'one'].includes(scope.value) && money && bound.value !== 'lower');
  const [plain, ...percentages] = thresholdUnit.options;
  plain.text = money ? state.desk.currency : isPercentage(measure.value) ? '%' : OWN_UNITS[unit];
  percentages.forEach(option => option.disabled = !money);
  if (!money) thresholdUnit.value = 'absolute';
}

function presentValue(record, preview) {
  const {portfolioCount, portfoliosTried, counts, statuses} = preview;
  if (misspelt(record, preview)) return h('p.problem', misspelt(record, preview));
  const all = Object.values(counts).reduce((sum, count) => sum + count);
  return [
    h('p', h('b', `${subject(record)}: ${bounded(record)}.`), counts.BREACH > 0 && ` ${f.fixed(counts.BREACH)} would be in breach.`),
    table([
      {name: 'Now', show: (_, status) => statusBadge(status)},
      {name: 'On', value: status => [portfolioCount > 1 || status.slice == null ? status.portfolio : null, status.slice].filter(Boolean).join(' · ')},
      {name: 'Value', show: (_, status) => [inUnit(status, status.value), h('small', bounded(status))], number: true},
      {name: 'Use', show: (_, status) => meter(status), minor: true},
    ], statuses.slice(0, SLICES_SHOWN)),
    all > SLICES_SHOWN && h('small', `The worst ${SLICES_SHOWN} of ${f.fixed(all)}.`),
    portfoliosTried < portfolioCount && h('small', `Tried on the first ${portfoliosTried} of ${f.fixed(portfolioCount)} portfolios.`),
  ];
}

function followPreview(form, panel) {
  const show = (...nodes) => panel.replaceChildren(h('div', nodes));
  let latest = 0;
  const refresh = async () => {
    arrange(form);
    const mine = ++latest;
    const {id: _, ...body} = Object.fromEntries(new FormData(form));
    if (!body.portfolio.trim() || !body.threshold.trim()) return show(h('p.faint', 'Give a portfolio and a threshold to see how the limit stands now.'));
    show(h('p.faint', 'Working out its present value…'));
    await new Promise(resume => setTimeout(resume, TYPING_MS));
    if (mine !== latest || !form.isConnected) return;
    try {
      const record = recordIn(body);
      const answer = await post('limits/preview', record);
      if (mine === latest) show(presentValue(record, answer));
    } catch (failure) {
      if (mine === latest) show(h('p.faint', 'No present value. ' + inWords(faultIn(failure), form)));
    }
  };
  form.addEventListener('input', refresh);
  refresh();
}

/** A record with an id is changed in place, and keeps its validity. */
export function setLimit(record = {}, {revision = 0, inForce} = {}) {
  const measures = state.desk.measures.map(({name, label, ofPortfolio}) => [name, label + (ofPortfolio ? '' : ' (of a holding)')]);
  const own = record.per?.startsWith('attributes.') ? record.per.slice('attributes.'.length) : null;
  const panel = h('.preview', {'aria-live': 'polite'});
  let warned;
  const save = async body => {
    const changed = recordIn(body);
    if (!record.id || ['portfolio', 'symbol'].some(name => changed[name] !== record[name])) {
      // A preview that cannot be had stops no change, and the save reports any fault in the form.
      const warning = await post('limits/preview', changed).then(preview => misspelt(changed, preview), () => null);
      if (warning && warning !== warned) {
        warned = warning;
        throw new Error(`${warning}${record.id ? ' An open incident would close.' : ''} Correct it, or press again to go ahead.`);
      }
    }
    return post('limits', {validFrom: record.validFrom, validTo: record.validTo, ...changed, comment: body.comment, revision});
  };
  const note = inForce?.raise ? `This is the standing limit. The temporary ${exactly(inForce)} stays until ${f.moment(inForce.validTo)} if it still eases it, and otherwise ends.`
    : inForce && inForce.validTo !== record.validTo ? `This is the standing limit, which applies again from ${f.moment(inForce.validTo)}.` : 'It goes into the audit trail.';
  const form = askToChange(record.id ? 'Change ' + record.id : 'New limit', note, [
    h('.pair',
      field('Id', input('id', {value: record.id, readonly: !!record.id, required: true})),
      field('Portfolio', input('portfolio', {value: record.portfolio, required: true}), 'fund/* bounds each child of fund')),
    h('.pair',
      field('Measure', select('measure', measures, record.measure ?? 'oamlr')),
      field('Of', select('scope', SCOPES, record.symbol ? 'one' : own ? 'own' : record.per ?? ''))),
    field('Symbol', input('symbol', {value: record.symbol, required: true})),
    field('Name of the attribute', input('own', {value: own, required: true})),
    field('Counting only holdings where', input('where', {value: record.where, placeholder: 'All holdings'}), 'Such as sector=Energy, or country=GB|DE;type!=cash'),
    h('.pair.three',
      field('Must be', select('bound', [['upper', 'At most'], ['lower', 'At least'], ['absolute', 'Within ±']], record.bound), 'A stop-loss is at least −2%'),
      field('Threshold', input('threshold', {value: typed(record.measure, record.threshold), required: true})),
      field('Unit', select('thresholdUnit', [['absolute', ''], ['percentOfNav', '% of NAV'], ['percentOfGross', '% of gross exposure']], record.thresholdUnit))),
    h('.pair',
      field('Warn at', input('warnAt', {value: record.warnAt == null ? null : +(100 * record.warnAt).toPrecision(12), placeholder: 'As configured'}), '% of the limit used, such as 90'),
      field('Sum those above', input('sumAbove', {value: record.sumAbove, placeholder: 'Bound each alone'}), 'In the same unit: the 5 of 5/10/40')),
    panel,
    comment(false),
  ], 'Save', save, 'wide');
  followPreview(form, panel);
}

export async function raise(id) {
  const [{inForce: record, revision} = {}] = (await get('limits', {id, slices: 1}).catch(() => ({limits: []}))).limits;
  if (!record) return;
  const verb = easing(record);
  const note = `${subject(record)} on ${covered(record)} must be ${bounded(record)}. The change ends by itself.`;
  askToChange(`${verb} ${id}`, note, [
    h('.pair',
      field(record.thresholdUnit || isPercentage(record.measure) ? 'New percentage' : 'New threshold', input('threshold', {required: true})),
      field('For', select('for', LENGTHS, '1h'), 'Of market time')),
    comment(false),
  ], verb, async body => {
    // Time alone can bring another record into force, and the revision does not show that.
    const [now] = (await get('limits', {id, slices: 1}).catch(() => ({limits: []}))).limits;
    if (now?.revision === revision && JSON.stringify(now.inForce) !== JSON.stringify(record)) {
      throw new Error('Nothing was saved: that threshold is no longer the one in force. Cancel, and start from the limit as it is now.');
    }
    const threshold = thresholdIn(body.threshold, 'threshold', record);
    if (isFloor(record) ? threshold >= record.threshold : threshold <= record.threshold) {
      throw new Error(`threshold must be ${isFloor(record) ? 'below' : 'above'} ${exactly(record)} to ease the limit`);
    }
    return post('limits/raise', {...body, id, threshold, revision});
  });
}

export const removeLimit = ({id, revision, statuses}, record) => askToChange(
  'Remove ' + id, record.portfolio.includes('*')
    ? `This one limit covers every book that matches ${record.portfolio}, ${f.fixed(new Set(statuses.map(status => status.portfolio)).size)} now. It is removed from them all, and their open incidents close.`
    : 'Nothing will watch this figure any more. An open incident closes.',
  comment(false), 'Remove', body => remove('limits', {id, revision, ...body}));

export const endEarly = ({id, revision, inForce, inForce: {validFrom, validTo}}) => askToChange(
  `End the ${inForce.raise && !isFloor(inForce) ? 'raise' : 'temporary threshold'} of ${id}`,
  `The threshold of ${exactly(inForce)} on ${covered(inForce)} ends, and the one under it applies again.`,
  comment(false), 'End now', body => post('limits', {id, validFrom, validTo, removed: true, revision, ...body}));
