// The changes to limits that wait for a second user, with the before and after of each.
import {post} from '../api.js';
import {h} from '../dom.js';
import * as f from '../format.js';
import {ask, comment} from '../forms.js';
import {showingConflict} from '../limit-form.js';
import {easing, isReference, lengthOf, reference, rule} from '../limit-words.js';
import {action, card} from '../parts.js';
import {table} from '../table.js';

const ROWS_SHOWN = 5;

function title({kind, changes, changes: [{id, before, after}]}) {
  if (kind === 'IMPORT') return 'Import ' + f.count(changes.length, 'change');
  if (isReference({kind})) return (kind === 'NAV' ? 'State the NAV of ' : 'Change the attributes of ') + id;
  return `${kind === 'RAISE' ? easing(after) : kind === 'SET' ? before ? 'Change' : 'Add' : before.raise ? 'End the raise of' : 'Remove'} ${id}`;
}

const words = (proposal, record) => isReference(proposal) ? reference(record) + (record.ts ? ' as of ' + f.instant(record.ts) : '') : rule(record);

const beforeAndAfter = (proposal, changes) => h('.before-after', table([
  ...proposal.kind === 'IMPORT' ? [{name: 'Limit', value: change => change.id}] : [],
  {name: 'Before', value: ({before}) => before ? words(proposal, before) : 'Nothing', wide: true},
  {name: 'After', value: ({after}) => after ? words(proposal, after) + (proposal.for ? `, for ${lengthOf(proposal)} from approval` : '') : 'Removed', wide: true},
], changes));

const decide = (proposal, verb, note, needsReason) => ask(
  `${verb}: ${title(proposal)}`, note, [h('.preview', beforeAndAfter(proposal, proposal.changes)), comment(needsReason)], verb,
  body => showingConflict(post(`limits/proposals/${proposal.proposalId}/${verb.toLowerCase()}`, body)), 'wide');

const buttons = proposal => h('.tools',
  proposal.mayDecide && !proposal.outdated
    && action('Approve', () => decide(proposal, 'Approve', 'It takes effect at once.'), 'primary', ['approve']),
  proposal.mayDecide && action('Refuse', () => decide(proposal, 'Refuse', 'Nothing changes. Say why.', true), null, ['approve']),
  proposal.mayWithdraw && action('Withdraw', () => decide(proposal, 'Withdraw', 'Nothing changes.'), null, ['change']));

export const proposalCards = proposals => proposals.map(proposal => h('.proposal', {key: proposal.proposalId},
  card('Waiting for approval: ' + title(proposal), buttons(proposal),
    beforeAndAfter(proposal, proposal.changes.slice(0, ROWS_SHOWN)),
    proposal.outdated && h('p.problem', 'The “Before” no longer holds, so this cannot be approved.'),
    proposal.approvedBy && h('p.problem', `${proposal.approvedBy} has approved this, but it has not taken effect. If it is still here in a minute, approve it again.`),
    h('p.note', `Proposed by ${proposal.proposedBy}, ${f.instant(proposal.proposedAt)}`, proposal.comment ? ': ' + proposal.comment : '.',
      proposal.changes.length > ROWS_SHOWN && ` It has ${f.fixed(proposal.changes.length - ROWS_SHOWN)} more changes, which are all shown before a decision.`))));
