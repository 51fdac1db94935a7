import { type Call, commandGroup } from '../../game/declare.ts';
import { attributeEntry, attributeScope } from '../../game/queue/entry.ts';
import { DENIED } from '../../game/replies.ts';
import { canReadAttribute, findAttribute } from '../../world/attributes.ts';
import { matchOrTell } from '../../world/match.ts';
import { notify } from '../../world/notify.ts';
import { controls, sameOwner } from '../../world/permissions.ts';
import { splitOnce, upper } from '../../world/text.ts';
import { type Answer, hasSql, linkOf, mayQuery, NO_DATABASE, rowArguments, runQuery } from './database.ts';

const NO_QUERY = 'What do you want to query?';

/** The rows of the query, or else what to tell the executor. */
function query({ task, who }: Call, text: string): Answer | string {
  const answer = runQuery(task.frame.evaluation, text);
  if (answer === undefined) return NO_DATABASE;
  if (answer.error !== undefined) return `SQL: Error: ${answer.error}`;
  // PennMUSH has no count for SQLite.
  const isCounted = answer.changed !== undefined && !linkOf(who.world).platform.isLocal;
  return isCounted ? `SQL: ${answer.changed} rows affected.` : answer;
}

function show(call: Call): string | undefined {
  const { who, left } = call;
  if (!hasSql(who.world)) return NO_DATABASE;
  if (left === '') return NO_QUERY;
  const answer = query(call, left);
  if (typeof answer === 'string') return answer;
  for (const [index, row] of answer.rows.entries()) {
    if (row.length === 0) notify(who, `Row ${index + 1}: NULL`);
    for (const [column, cell] of row.entries())
      notify(who, `Row ${index + 1}, Field ${answer.columns[column]}: ${cell || 'NULL'}`);
  }
  return answer.failure && `SQL: Error: ${answer.failure}`;
}

function triggerForRows(call: Call): string | undefined {
  const { game, task, who, left, right, switches } = call;
  const [name, attributeName] = splitOnce(left, '/');
  if (right === '') return NO_QUERY;
  if (attributeName === undefined) return 'I need to know what attribute to trigger.';
  const thing = matchOrTell(who, name);
  if (!thing) return undefined;
  const spoofing = switches.has('spoof');
  if (!controls(who, thing) && (spoofing || !sameOwner(who, thing) || !thing.is('LINK_OK'))) return DENIED;
  if (thing.isGod && !who.isGod) return "You can't trigger God!";
  if (!hasSql(who.world)) return NO_DATABASE;
  if (!mayQuery(who)) return DENIED;
  const answer = query(call, right);
  if (typeof answer === 'string') return answer;
  const attribute = findAttribute(thing, upper(attributeName));
  const { enactor, evaluation } = task.frame;
  if (attribute && canReadAttribute(who, thing, attribute)) {
    for (const row of rowArguments(answer, switches.has('colnames') && answer.rows.length > 0)) {
      const scope = { ...attributeScope(thing, attribute), ...row, registers: evaluation.registers.copy() };
      game.queue.add(attributeEntry(thing, spoofing ? enactor : who, attribute, scope));
    }
  }
  if (switches.has('notify')) game.enqueue(who, who, '@notify me');
  return answer.failure && `SQL: Error: ${answer.failure}`;
}

export const sqlCommands = commandGroup('SQL', {
  '@sql': { usage: 'query', summary: 'Runs one statement and shows its rows.', restrict: 'wizard SQL_OK', run: show },
  '@mapsql': {
    usage: 'object/attribute=query',
    summary: 'Queues an attribute for each row, with its number as %0 and its fields from %1.',
    switches: 'notify colnames spoof',
    right: 'text',
    run: triggerForRows,
  },
});
