/** Indents commands that have several lines, and spreads those that are too long for one. */
import { TextEdit } from 'vscode-languageserver/node.js';
import { readScript, type ScriptCommand } from '../../../compiler/softcode/script/index.ts';
import { indented, spread } from '../../../compiler/softcode/script/spread.ts';
import { rangeOn } from '../language.ts';
import type { MushFile } from './file.ts';

const typedFrom = (text: string): string =>
  readScript(text)
    .commands.map((command) => command.text)
    .join('\n');

/** The new text of each of a command's lines, by the line's number. Comments and quoted text stay where they are. */
function layOut({ text, lines }: ScriptCommand): Map<number, string> {
  const code = lines.filter(({ kind }) => kind === 'code');
  if (code.length === 0) return new Map();
  const texts = lines.length > 1 ? indented(code.map((line) => line.text)) : [indented(spread(text)).join('\n')];
  return new Map(code.map(({ number }, index) => [number, texts[index]]));
}

/** A command whose meaning the new layout would change is left as it is. */
export function formatFile({ text, script }: MushFile): TextEdit[] {
  const old = text.split('\n');
  const lines = [...old];
  for (const command of script.commands) {
    const laidOut = layOut(command);
    const own = command.lines.map(({ number }) => laidOut.get(number) ?? old[number - 1]);
    if (typedFrom(own.join('\n')) === command.text) for (const [number, line] of laidOut) lines[number - 1] = line;
  }
  if (typedFrom(lines.join('\n')) !== typedFrom(text)) return [];
  return old.flatMap((was, line) =>
    was === lines[line] ? [] : TextEdit.replace(rangeOn(line, 0, was.length), lines[line]),
  );
}
