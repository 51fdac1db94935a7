/** The lines of a configuration that change the tables of commands, functions and attributes. */
import { addCommand } from '../../actions/added-commands.ts';
import { isFunctionName, restrictFunction } from '../../actions/global-functions.ts';
import { setAccess } from '../../commands/attribute-admin.ts';
import { MOST_ARGUMENTS } from '../../functions/evaluating/attributes.ts';
import type { Game } from '../../game/game.ts';
import type { HookKind } from '../../game/table.ts';
import { splitOnce, upper, words } from '../../world/text.ts';

function hook(game: Game, name: string, rest: string): boolean {
  const [, kind, inPlace, id, attribute] =
    /^(before|after|ignore|override|extend)(\/inplace)?\s+#?(\d+)(?:\/(\S+))?$/i.exec(rest) ?? [];
  const [command, object] = [game.commands.find(name), game.world.object(Number(id))];
  if (command && object)
    command.hooks.set(kind.toLowerCase() as HookKind, {
      object,
      attribute: attribute && upper(attribute),
      nesting: inPlace ? {} : undefined,
    });
  return command !== undefined && object !== undefined;
}

function addFunction({ world, softcode: { functions } }: Game, name: string, rest: string): boolean {
  const [, id, attribute, fewest = '0', most = MOST_ARGUMENTS] =
    /^#?(\d+)\/(\S+)(?:\s+(-?\d+)(?:\s+(-?\d+))?)?$/.exec(rest) ?? [];
  const object = world.object(Number(id));
  if (!object || object.type === 'garbage' || !isFunctionName(name)) return false;
  if (functions.find(name)?.builtin) functions.remove(name);
  const min = Number(fewest) < 0 || Number(fewest) > MOST_ARGUMENTS ? 0 : Number(fewest);
  const max = Math.max(-MOST_ARGUMENTS, Math.min(Number(most), MOST_ARGUMENTS));
  functions.define(name, object, upper(attribute), min, max);
  return true;
}

function alias<Entry>(
  table: { get(name: string): Entry | undefined; set(name: string, entry: Entry): void },
  name: string,
  other: string,
): boolean {
  const entry = table.get(name);
  if (entry && !table.get(upper(other))) table.set(upper(other), entry);
  return entry !== undefined;
}

/** Each takes a name in capitals and the rest of its line, and says whether it found what is named. */
const DIRECTIVES = new Map<string, (game: Game, name: string, rest: string) => boolean>(
  Object.entries({
    command_alias: ({ commands }, name, rest) => alias(commands, name, rest),
    attribute_alias: ({ world }, name, rest) => alias(world.standardAttributes, name, rest),
    function_alias: ({ softcode: { functions } }, name, rest) =>
      functions.alias(name, rest) || functions.findBuiltin(rest) !== undefined,
    reserve_alias: ({ commands }, name) => {
      commands.reserve(name);
      return true;
    },
    add_command: (game, name, rest) =>
      game.commands.get(name)?.added || addCommand(game, name, new Set(words(rest.toLowerCase()))).endsWith('added.'),
    add_function: addFunction,
    hook_command: hook,
    restrict_attribute: ({ world }, name, rest) => setAccess(world.god, name, rest).startsWith(name),
    restrict_command({ commands, world }, name, rest) {
      commands.find(name)?.restrict(world, rest);
      return commands.find(name) !== undefined;
    },
    restrict_function({ softcode: { functions } }, name, rest) {
      const entry = functions.find(name);
      if (entry) restrictFunction(functions, entry, rest);
      return entry !== undefined;
    },
  } satisfies Record<string, (game: Game, name: string, rest: string) => boolean>),
);

/** The directives that @config also takes. */
export const TYPED_DIRECTIVES: ReadonlySet<string> = new Set(
  words('command_alias attribute_alias function_alias reserve_alias restrict_command restrict_function'),
);

export const isDirective = (keyword: string): boolean => DIRECTIVES.has(keyword);

/** The name that a directive's value starts with, and the rest. */
export function nameAndRest(value: string): [name: string, rest: string] {
  const [name, rest = ''] = splitOnce(value.replace(/\s+/, ' '), ' ');
  return [name, rest];
}

/** False if the line is incomplete, or what it names is not there. */
export function applyDirective(game: Game, keyword: string, value: string): boolean {
  const [name, rest] = nameAndRest(value);
  const needsRest = keyword !== 'reserve_alias' && keyword !== 'add_command';
  if (name === '' || (needsRest && rest === '')) return false;
  return DIRECTIVES.get(keyword)?.(game, upper(name), rest) ?? false;
}
