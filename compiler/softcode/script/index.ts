/** Reads a `.mush` file, whose commands may be spread over indented lines with comments between them. */
import type { Position } from '../../emit/diagnostics.ts';
import { groupLines } from './grouping.ts';
import { type Line, linesOf } from './lines.ts';

/** From `start` on, a command's text is a copy of the file's at `line` and `column`. */
interface Stretch extends Position {
  readonly start: number;
}

const QUOTED = new Map([
  [' ', '%b'],
  ['\t', '%t'],
]);

/** A command's name, alone on its line. Editors strip the trailing blank that formatters need after it. */
const BARE_COMMAND = /(?:^|[;{:=,])\s*(?:[@&][\w/`.-]+|think)$/i;

/** Formatters make every tab a blank. A command on one line keeps its tabs, but for one that would spoil its name. */
const TAB_AFTER_NAME = /(?<=^[@&][^\s=]+)\t/;

/** One command, as it is typed. */
export class ScriptCommand {
  readonly text: string;
  private readonly stretches: Stretch[] = [];

  constructor(readonly lines: readonly Line[]) {
    let text = '';
    const add = (part: string, line: number, column: number): void => {
      this.stretches.push({ start: text.length, line, column });
      text += part;
    };
    for (const [index, line] of lines.entries()) {
      const above: Line | undefined = lines[index - 1];
      if (above && line.kind === 'quoted') {
        if (above.kind === 'quoted') text += '%r';
        for (const { 0: run, index: at } of line.text.slice(1).matchAll(/[^ \t\\%[\](){}]+|./gs))
          add(QUOTED.get(run) ?? run.replace(/^[\\%[\](){}]/, '\\$&'), line.number, at + 2);
        continue;
      }
      if (above && needsBlank(above, line)) text += ' ';
      add(line.text.replace(lines.length > 1 ? /\t/g : TAB_AFTER_NAME, ' '), line.number, line.indent + 1);
    }
    // The last byte of some characters in UTF-8 looks like a no-break space.
    this.text = /[\xc2-\xf4][\x80-\xbf]{0,2}\xa0[ \t\r]*$/.test(text)
      ? text.slice(0, text.lastIndexOf('\xa0') + 1)
      : text.trimEnd();
  }

  get line(): number {
    return this.lines[0].number;
  }

  get lastLine(): number {
    return this.lines[this.lines.length - 1].number;
  }

  /** Where the character at an offset of `text` is in the file. */
  place(offset: number): Position {
    const { start, line, column } = lastUpTo(this.stretches, offset);
    return { line, column: column + offset - start };
  }

  /** The inverse of `place`. */
  offsetOf({ line, column }: Position): number {
    const isBefore = (stretch: Stretch): boolean =>
      stretch.line < line || (stretch.line === line && stretch.column <= column);
    const index = this.stretches.findLastIndex(isBefore);
    if (index < 0) return 0;
    const [stretch, end] = [this.stretches[index], this.stretches[index + 1]?.start ?? this.text.length];
    return stretch.line < line ? end : Math.min(stretch.start + column - stretch.column, end);
  }
}

function needsBlank(above: Line, line: Line): boolean {
  return above.kind === 'code' && BARE_COMMAND.test(above.text) && !/^[;},/]/.test(line.text);
}

function lastUpTo<Item extends { readonly start: number }>(items: readonly Item[], offset: number): Item {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (items[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return items[low];
}

export interface Script {
  readonly lines: readonly Line[];
  readonly commands: readonly ScriptCommand[];
}

export function readScript(source: string): Script {
  const lines = linesOf(source);
  // In an object's file, a line that is not a command could otherwise only be an error.
  const isFormatted = /^\s*@@ stampede \d/.test(source);
  return { lines, commands: groupLines(lines, isFormatted).map((group) => new ScriptCommand(group)) };
}

/** Commands as a formatter squashes them, one to a line. */
export interface Squashed {
  readonly text: string;
  /** Where an offset of `text` is in the file. */
  readonly locate: (offset: number) => Position;
}

export function squash(commands: readonly ScriptCommand[]): Squashed {
  let text = '';
  const starts = commands.map((command) => {
    const start = text.length;
    text += `${command.text}\n`;
    return { start, command };
  });
  const locate = (offset: number): Position => {
    const { start, command } = lastUpTo(starts, offset);
    return command.place(offset - start);
  };
  return { text, locate };
}
