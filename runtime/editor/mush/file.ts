/** One `.mush` file, as commands and the names in them. */
import { type Position, Range } from 'vscode-languageserver/node.js';
import { readScript, type Script, type ScriptCommand } from '../../../compiler/softcode/script/index.ts';
import type { Mention, Reading } from './mentions.ts';

export interface Statement extends Reading {
  readonly command: ScriptCommand;
}

/** A mention with its surroundings. */
export interface Occurrence {
  readonly file: MushFile;
  readonly statement: Statement;
  readonly mention: Mention;
}

export const commandAt = ({ commands }: Script, { line }: Position): ScriptCommand | undefined =>
  commands.find((command) => command.line <= line + 1 && command.lines.some(({ number }) => number === line + 1));

export function rangeOf({ statement: { command }, mention: { start, end } }: Occurrence): Range {
  const [first, last] = [command.place(start), command.place(Math.max(start, end - 1))];
  return Range.create(first.line - 1, first.column - 1, last.line - 1, last.column);
}

export class MushFile {
  readonly script: Script;
  readonly statements: Statement[];

  constructor(
    readonly path: string,
    readonly text: string,
    read: (command: string) => Reading,
  ) {
    this.script = readScript(text);
    this.statements = this.script.commands.map((command) => {
      const { pieces, mentions, setting, names, parents } = read(command.text);
      return { command, pieces, mentions, setting, names, parents };
    });
  }

  occurrences(): Occurrence[] {
    return this.statements.flatMap((statement) =>
      statement.mentions.map((mention) => ({ file: this, statement, mention })),
    );
  }

  occurrenceAt(position: Position): Occurrence | undefined {
    const command = commandAt(this.script, position);
    const statement = this.statements.find((each) => each.command === command);
    if (!statement) return undefined;
    const offset = statement.command.offsetOf({ line: position.line + 1, column: position.character + 1 });
    const around = statement.mentions.filter(({ start, end }) => start <= offset && offset <= end);
    const mention = around.find(({ end }) => offset < end) ?? around[0];
    return mention && { file: this, statement, mention };
  }
}
