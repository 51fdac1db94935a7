/** Reads PennMUSH's mush.cnf, and the files that it includes. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, readText } from '../../host/read-text.ts';
import { addCommand } from '../actions/added-commands.ts';
import { restrictFunction } from '../actions/global-functions.ts';
import { setAccess } from '../commands/attribute-admin.ts';
import { addTextFile, removeNewsCommands } from '../features/text-files/command.ts';
import type { Game } from '../game/game.ts';
import type { HookKind } from '../game/table.ts';
import { toLatin1 } from '../values/encoding.ts';
import { type Config, defaultConfig, namesAFile, OPTIONS, setOption } from '../world/config.ts';
import { splitOnce, upper, words } from '../world/text.ts';

export interface Configuration {
  /** The options, for the world to be made with. */
  readonly config: Config;
  /** Applies the aliases, restrictions, hooks and access rules. What cannot be applied is logged. */
  apply(game: Game): void;
  /** The path that a line such as `mail_database data/maildb` gives. */
  pathOf(keyword: string): string | undefined;
}

interface Line {
  readonly file: string;
  readonly number: number;
  readonly keyword: string;
  readonly value: string;
}

const DEEPEST_INCLUDE = 10;
const HELP_COMMAND = /^a?help_command$/;

function linesOf(file: string, folder: string, depth = 0): Line[] {
  return toLatin1(readText(file))
    .split('\n')
    .flatMap((text, index) => {
      // A `#` starts a comment unless it is a dbref.
      const [, word, value] = /^\s*(\S+)\s*(.*?)\s*$/.exec(text.replace(/^\s*#.*|#(?![-\d]).*/, '')) ?? [];
      const keyword = word?.toLowerCase();
      if (keyword !== 'include') return keyword ? [{ file, number: index + 1, keyword, value }] : [];
      if (depth >= DEEPEST_INCLUDE)
        throw new InputError(file, index + 1, 'files are included within each other too deeply');
      return linesOf(resolve(folder, value), folder, depth + 1);
    });
}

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
    reserve_alias: ({ commands }, name) => commands.reserved.add(name).has(name),
    add_command: (game, name, rest) => addCommand(game, name, new Set(words(rest.toLowerCase()))).endsWith('added.'),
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

function readAccessFiles({ world }: Game): void {
  const read = (path: string): string => (existsSync(path) ? readText(path).toString('latin1') : '');
  world.siteRules.read(read(world.config.access_file));
  world.forbiddenNames = read(world.config.names_file)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line));
}

/** Files named in it are found from its folder. A value that does not suit its option is an error. */
export function readConfiguration(path: string): Configuration {
  const folder = dirname(path);
  const lines = linesOf(path, folder);
  const config = defaultConfig();
  const given = new Set<string>();
  for (const { file, number, keyword, value } of lines) {
    const option = OPTIONS.get(keyword);
    if (!option) continue;
    if (option.kind === 'list' && !given.has(keyword)) Object.assign(config, { [keyword]: '' });
    given.add(keyword);
    const setting = namesAFile(option) && /^[^#]/.test(value) ? resolve(folder, value) : value;
    if (!setOption(config, option, setting))
      throw new InputError(file, number, `"${value}" is not a value for ${keyword}`);
  }
  const apply = (game: Game): void => {
    const ignored = new Set<string>();
    if (lines.some(({ keyword }) => HELP_COMMAND.test(keyword))) removeNewsCommands(game);
    for (const { file, number, keyword, value } of lines) {
      const [name, rest = ''] = splitOnce(value.replace(/\s+/, ' '), ' ');
      const directive = DIRECTIVES.get(keyword);
      if (HELP_COMMAND.test(keyword)) addTextFile(game, name, resolve(folder, rest), keyword[0] === 'a');
      else if (directive && !directive(game, upper(name), rest))
        game.world.log(`${file}:${number}: ${keyword} ${name} was not applied`);
      else if (!directive && !OPTIONS.has(keyword) && !/^(?:mail|chat)_database$/.test(keyword)) ignored.add(keyword);
    }
    if (ignored.size > 0) game.world.log(`${path}: these options have no effect here: ${[...ignored].join(' ')}`);
    readAccessFiles(game);
  };
  const pathOf = (wanted: string): string | undefined =>
    lines.flatMap(({ keyword, value }) => (keyword === wanted && value ? resolve(folder, value) : [])).at(-1);
  return { config, apply, pathOf };
}
