/** @function. */

import { isFunctionName, RESTRICTIONS, restrictFunction } from '../actions/global-functions.ts';
import type { Restriction } from '../eval/declare.ts';
import type { FunctionEntry, FunctionTable } from '../eval/function-table.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { matchOrTell } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine, controls, wields } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';

const MOST_ARGUMENTS = 30;
const NO_SUCH = 'No such function.';

function report(who: MushObject, table: FunctionTable, entry: FunctionEntry): string {
  const { name, min, max, user, restrictions, declaration } = entry;
  const state = restrictions.has('nobody') ? 'Disabled' : table.isDeleted(entry) ? 'Overridden' : 'Enabled';
  const flags = RESTRICTIONS.slice(1).filter((each) => restrictions.has(each.toLowerCase() as Restriction));
  const parsing = [
    declaration?.passing === 'lazy' && 'NoParse',
    declaration?.passing === 'literal' && 'Literal',
    declaration?.plain && 'StripAnsi',
  ];
  const most = Math.abs(max);
  const range = min === most ? min : Number.isFinite(most) ? `${min} to ${most}` : `At least ${min}`;
  return [
    `Name      : ${name}() (${state} ${user ? '@function' : 'builtin'})`,
    `Flags     : ${[...flags, ...parsing].filter(Boolean).join(', ')}`,
    ...(user && wields(who, 'FUNCTIONS') ? [`Location  : ${user.thing}/${user.attribute}`] : []),
    `Arguments : ${range} ${declaration?.greedy ? '(Commas okay in last argument)' : ''}`,
  ].join('\n');
}

function list(who: MushObject, table: FunctionTable): Reply {
  const defined = table
    .all()
    .flatMap(({ name, user }) => (user ? [{ name, ...user }] : []))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  if (defined.length === 0) return 'No global user-defined functions exist.';
  if (!wields(who, 'FUNCTIONS')) return `User functions: ${defined.map(({ name }) => name).join(' ')}`;
  notify(who, 'Function Name                   Dbref #    Attrib');
  for (const { name, thing, attribute } of defined.sort((a, b) => a.thing.id - b.thing.id))
    notify(who, `${name.padEnd(32)} ${String(thing.id).padStart(6)}    ${attribute}`);
  return undefined;
}

function define({ who, left: name, rights, switches }: Call, table: FunctionTable): Reply {
  const [objectName, attribute] = rights[1] ? rights : splitOnce(rights[0], '/');
  const [min, max, restrictions = '', extra] = rights.slice(2);
  if (attribute === undefined) return '#-1 INVALID SECOND ARGUMENT';
  if (!wields(who, 'FUNCTIONS')) return DENIED;
  if (objectName === '' || attribute === '') return 'You must specify an object and an attribute.';
  if (!isFunctionName(name)) return 'Invalid function name.';
  const thing = matchOrTell(who, objectName);
  if (!thing) return undefined;
  const strict = who.world.config.safer_ufun;
  if (!(strict ? controls : canExamine)(who, thing))
    return `No permission to ${strict ? 'control' : 'examine'} object.`;
  const present = table.find(name);
  if (present && !present.user) return 'You cannot change that built-in function.';
  if (extra) return 'Expected between 1 and 5 arguments.';
  const fewest = Math.max(0, Math.min(leadingInteger(min ?? ''), MOST_ARGUMENTS));
  const entry = table.define(
    name,
    thing,
    attribute,
    fewest,
    max ? Math.min(Math.abs(leadingInteger(max)), MOST_ARGUMENTS) : undefined,
  );
  restrictFunction(table, entry, `${restrictions}${switches.has('preserve') ? ' localize' : ''}`);
  return `Function ${present ? 'updated' : 'added'}.`;
}

const isClone = ({ name, builtin }: FunctionEntry): boolean => builtin !== undefined && name !== upper(builtin);

function remove(who: MushObject, table: FunctionTable, name: string): string {
  if (!wields(who, 'FUNCTIONS')) return DENIED;
  const entry = table.find(name);
  if (!entry) return NO_SUCH;
  if (!(entry.user ? controls(who, entry.user.thing) : who.wizard)) return "You can't delete that @function.";
  const isAlias = entry.name !== upper(name);
  if (isAlias) table.removeAlias(name);
  else table.remove(name);
  return `Function ${isAlias ? 'alias ' : isClone(entry) ? 'clone ' : ''}deleted.`;
}

function copy(table: FunctionTable, name: string, newName: string, cloning: boolean): string {
  if (name === '') return cloning ? 'What function did you want to clone?' : 'What function do you want to alias?';
  if (newName === '')
    return cloning
      ? 'What did you want the cloned function to be called?'
      : 'What do you want to alias the function as?';
  if (table.findBuiltin(newName) || table.findUser(newName)) return "There's already a function with that name.";
  if (!isFunctionName(newName)) return 'Invalid function name.';
  if (cloning) return table.clone(name, newName) ? 'Function cloned.' : "That's not a builtin function.";
  const entry = table.find(name);
  if (!entry || entry.user || isClone(entry))
    return entry ? `You cannot alias ${entry.user ? '@functions' : 'cloned functions'}.` : NO_SUCH;
  table.alias(name, newName);
  return 'Alias added.';
}

/** The switches that only wizards may use. */
function administer({ left: name, rights: [argument], switches }: Call, table: FunctionTable): string {
  if (switches.has('alias') || switches.has('clone')) return copy(table, name, argument ?? '', switches.has('clone'));
  if (switches.has('restore')) {
    const builtin = table.findBuiltin(name);
    if (!builtin || !table.isDeleted(builtin))
      return builtin
        ? "That function isn't deleted!"
        : name === ''
          ? 'Restore what?'
          : "That's not a builtin function.";
    table.restore(name);
    return 'Restored.';
  }
  const entry = switches.has('builtin') ? table.findBuiltin(name) : table.find(name);
  if (switches.has('restrict')) {
    if (name === '' || argument === undefined)
      return name === '' ? 'Restrict what function?' : 'Do what with the function?';
    const label = entry?.user
      ? `@function ${entry.user.thing}/${entry.user.attribute}`
      : `Builtin function ${entry?.name}`;
    return entry
      ? `${label} - Restrictions ${restrictFunction(table, entry, argument) ? 'modified' : 'unchanged'}.`
      : NO_SUCH;
  }
  if (!entry || entry.name !== upper(name)) return entry ? "You can't disable aliases." : NO_SUCH;
  table.restrict(entry, 'nobody', switches.has('disable'));
  return switches.has('disable') ? 'Disabled.' : 'Enabled.';
}

export const globalFunctions = commandGroup('Extending the game', {
  '@function': {
    usage: '[name[=object,attribute[,fewest,most[,restrictions]]]]',
    summary: 'Makes an attribute a global function; also lists, restricts, aliases and deletes functions.',
    switches: 'alias builtin clone delete enable disable preserve restore restrict',
    right: 'list',
    restrict: 'nogagged',
    run(call) {
      const { who, left, rights, switches } = call;
      const table = call.game.softcode.functions;
      if (switches.has('delete')) return remove(who, table, left);
      if ([...switches].some((each) => !['builtin', 'preserve', 'noeval'].includes(each)))
        return who.wizard ? administer(call, table) : DENIED;
      if (left === '') return list(who, table);
      if (rights[0]) return define(call, table);
      const entries = new Set(table.find(left) ? [table.find(left), table.findBuiltin(left)] : []);
      return [...entries].flatMap((entry) => (entry ? report(who, table, entry) : [])).join('\n') || NO_SUCH;
    },
  },
});
