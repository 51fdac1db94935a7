/** What an editor shows about a name in softcode. */
import type { MarkupContent } from 'vscode-languageserver/node.js';
import type { Game } from '../../mush/game/game.ts';
import { explanation, shortened } from '../language.ts';
import type { Occurrence } from './file.ts';
import type { Objects } from './objects.ts';

const MOST_SETTINGS = 3;
const MOST_LINES = 20;

/** The command as it is written, with the comments just above it. */
function excerpt({ file, statement: { command } }: Occurrence): string {
  const { lines } = file.script;
  let first = command.line - 1;
  while (first > 0 && lines[first - 1].kind === 'comment' && !/^@@ (?:\.|stampede )/.test(lines[first - 1].text))
    first--;
  const shown = lines.slice(Math.max(first, command.line - 1 - MOST_LINES / 2), command.lastLine);
  const texts = shown.slice(0, MOST_LINES).map(({ indent, text }) => shortened(' '.repeat(indent) + text));
  return [...texts, ...(shown.length > MOST_LINES ? ['…'] : [])].join('\n');
}

export function hoverOn(game: Game, objects: Objects, occurrence: Occurrence): MarkupContent | undefined {
  const { kind, name } = occurrence.mention;
  const builtin = kind === 'function' ? game.softcode.functions.findBuiltin(name)?.declaration : undefined;
  if (builtin) return explanation('mush', `${name.toLowerCase()}(${builtin.usage})`, builtin.summary);
  const command = kind === 'command' ? game.commands.find(name) : undefined;
  if (command) {
    const { usage, summary } = command.declaration;
    const switches = command.switches.length > 0 ? `\n\nSwitches: /${command.switches.join(', /')}` : '';
    return explanation('mush', `${name.toLowerCase()} ${usage}`.trim(), summary + switches);
  }
  const naming = kind === 'object' ? objects.namings.get(name) : undefined;
  if (naming) return explanation('mush', `${naming.name} (${name})`);
  const settings = objects.settingsFor(occurrence);
  if (settings.length === 0) return undefined;
  const rest = settings.length - MOST_SETTINGS;
  const shown = settings.slice(0, MOST_SETTINGS).map(excerpt).join('\n\n');
  return explanation('mush', shown, rest > 0 ? `And ${rest} more of this name.` : '');
}
