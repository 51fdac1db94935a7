import { type Call, commandGroup } from '../../game/declare.ts';
import { actionsOf, attributeScope } from '../../game/queue/entry.ts';
import { DENIED } from '../../game/replies.ts';
import { canReadAttribute, findAttribute } from '../../world/attributes.ts';
import { matchOrTell } from '../../world/match.ts';
import { notify } from '../../world/notify.ts';
import { controls, sameOwner } from '../../world/permissions.ts';
import { splitOnce, upper } from '../../world/text.ts';
import { hasSql, mayQuery, rowArguments, runQuery } from './database.ts';

const NO_DATABASE = 'No SQL database connection.';
const NO_QUERY = 'What do you want to query?';

function show({ who, left }: Call): string | undefined {
  if (!hasSql(who.world)) return NO_DATABASE;
  if (left === '') return NO_QUERY;
  const { error, columns, rows } = runQuery(who.world, left);
  for (const [index, row] of rows.entries()) {
    for (const [column, cell] of row.entries())
      notify(who, `Row ${index + 1}, Field ${columns[column]}: ${cell || 'NULL'}`);
  }
  return error && `SQL: Error: ${error}`;
}

function triggerForRows({ game, task, who, left, right, switches }: Call): string | undefined {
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
  const answer = runQuery(who.world, right);
  if (answer.error !== undefined) return `SQL: Error: ${answer.error}`;
  const attribute = findAttribute(thing, upper(attributeName));
  const { enactor, evaluation } = task.frame;
  if (attribute && canReadAttribute(who, thing, attribute)) {
    for (const row of rowArguments(answer, switches.has('colnames') && answer.rows.length > 0)) {
      const scope = { ...attributeScope(thing, attribute), ...row, registers: evaluation.registers.copy() };
      game.queue.add({ executor: thing, enactor: spoofing ? enactor : who, actions: actionsOf(attribute), scope });
    }
  }
  if (switches.has('notify')) game.enqueue(who, who, '@notify me');
  return undefined;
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
