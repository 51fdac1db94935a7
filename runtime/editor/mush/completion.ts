/** The names that can stand at the cursor in softcode. */
import {
  type CompletionItem,
  CompletionItemKind as Kind,
  type Position,
  TextEdit,
} from 'vscode-languageserver/node.js';
import { readScript } from '../../../compiler/softcode/script/index.ts';
import type { Game } from '../../mush/game/game.ts';
import { upper } from '../../mush/world/text.ts';
import { rangeOn, shortened } from '../language.ts';
import { commandAt, type MushFile } from './file.ts';
import { attributeArguments, readCommand, takesAttribute } from './mentions.ts';
import { firstWordOf, type Objects, patternOf } from './objects.ts';

const TYPED_NAME = /[@+]?[\w`.-]*$/;
/** After these only a command can start; after an `=` or a comma, a function can too. */
const COMMAND_PLACE = /(?:^|[;{]|^[^=]*=\s*[$^](?:\\.|[^\\:])*:)\s*$/;

function functions(game: Game, objects: Objects): CompletionItem[] {
  const builtins = game.softcode.functions.all().flatMap(({ name, declaration }) =>
    [name.toLowerCase(), ...(declaration?.aliases ?? [])].map((label) => ({
      label,
      kind: Kind.Function,
      detail: `${label}(${declaration?.usage ?? ''})`,
      documentation: { kind: 'markdown', value: declaration?.summary ?? '' } as const,
    })),
  );
  const defined = [...objects.functions].map(([name, [{ mention }]]) => ({
    label: name.toLowerCase(),
    kind: Kind.Function,
    detail: `@function, in ${mention.object}/${mention.name}`,
  }));
  return [...builtins, ...defined];
}

function commands(game: Game, objects: Objects): CompletionItem[] {
  const builtins = game.commands
    .all()
    .filter(({ declaration }) => !declaration.internal)
    .map(({ name, declaration: { usage, summary } }) => ({
      label: name.toLowerCase(),
      kind: Kind.Keyword,
      detail: `${name.toLowerCase()} ${usage}`,
      documentation: { kind: 'markdown', value: summary } as const,
    }));
  const setters = game.world.standardAttributes
    .names()
    .map((name) => ({ label: `@${name.toLowerCase()}`, kind: Kind.Property }));
  const own = objects
    .commands()
    .map((setting) => ({ label: firstWordOf(setting), kind: Kind.Event, detail: patternOf(setting) }));
  return [...new Map([...own, ...setters, ...builtins].map((item) => [item.label, item])).values()].filter(
    ({ label }) => label !== '',
  );
}

/** The object whose attribute is being named, as it is written: empty for the one that runs the code, `?` for any. */
function objectBeforeAttribute(game: Game, before: string): string | undefined {
  if (/(?:^|[;{:=,])\s*&$/.test(before)) return '?';
  const nested = String.raw`(?:[^(),/]|\([^()]*\))*`;
  const [, name, object = '', mark] =
    new RegExp(String.raw`(\w+)\((?:(${nested})([/,]))?\s*$`).exec(before.slice(-300)) ?? [];
  const shape = name && attributeArguments(game, name);
  if (shape === 'one' ? mark !== ',' : shape && mark) return object;
  const [, command, target] = /(@\w+)\S*\s+([^=;{}]*)\/$/.exec(before.slice(-300)) ?? [];
  return command && takesAttribute(game, upper(command)) ? target : undefined;
}

function candidates(game: Game, objects: Objects, command: string, before: string, typed: string): CompletionItem[] {
  const object = objectBeforeAttribute(game, before);
  if (object !== undefined) {
    const settings = objects.attributesOf(objects.objectIn(readCommand(game, command), object));
    return settings.map(({ mention }) => ({
      label: mention.name,
      kind: Kind.Property,
      detail: shortened(mention.value ?? '', 80),
    }));
  }
  const switched = /(?:^|[;{:=,])\s*(@?\w+)(?:\/\w+)*\/$/.exec(before.slice(-300))?.[1];
  if (switched)
    return (game.commands.find(upper(switched))?.switches ?? []).map((label) => ({ label, kind: Kind.EnumMember }));
  if (COMMAND_PLACE.test(before) || (/^[@+]/.test(typed) && /[=,]\s*$/.test(before))) return commands(game, objects);
  const isProse = /^[@+]|\.$/.test(typed) || (typed === '' && /[$:/&]$/.test(before));
  return isProse ? [] : functions(game, objects);
}

export function completionsAt(game: Game, objects: Objects, file: MushFile, position: Position): CompletionItem[] {
  const { line, character } = position;
  const lines = file.text.split('\n');
  const typed = TYPED_NAME.exec(lines[line]?.slice(Math.max(0, character - 100), character) ?? '')?.[0] ?? '';
  // With a letter at the cursor, even a blank line belongs to a command.
  lines[line] = `${lines[line]?.slice(0, character) ?? ''}x${lines[line]?.slice(character) ?? ''}`;
  const command = commandAt(readScript(lines.join('\n')), position);
  if (!command) return [];
  const start = character - typed.length;
  const before = command.text.slice(0, command.offsetOf({ line: line + 1, column: start + 1 }));
  // Editors disagree on whether a word takes in `@`, so each item says what it replaces.
  const replaced = rangeOn(line, start, typed.length);
  return candidates(game, objects, command.text, before, typed).map((item) => ({
    ...item,
    textEdit: TextEdit.replace(replaced, item.label),
  }));
}
